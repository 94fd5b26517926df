import 'reflect-metadata';
import { Controller, HttpCode, Post, type INestApplication } from '@nestjs/common';
import { Allow } from 'class-validator';
import { Form, ForwardTo } from 'nestjs-thymelike';
import serverless from 'serverless-http';
import { describe, expect, it } from 'vitest';
import { PLATFORMS } from '../../support/app.js';
import { sharedSite, type Site } from '../../support/web.js';

class Herb {
  name = '';
  @Allow() photo?: File;
}

@Controller()
class Herbs {
  @Post('herb')
  @HttpCode(200)
  async add(@Form('herb', { maxBytes: 1000, maxFields: 3 }) { name, photo }: Herb) {
    return { name, photo: photo && [...new Uint8Array(await photo.arrayBuffer())] };
  }

  @Post('old')
  @ForwardTo('/herb')
  old() {}
}

type Send = (path: string, body: FormData | URLSearchParams | Blob) => Promise<[status: number, answer: unknown]>;

function multipart(...fields: [string, string | File][]): FormData {
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  return form;
}

const json = (text: string) => new Blob([text], { type: 'application/json' });

function readsForms(send: Send): void {
  const photo = new File([new Uint8Array([0, 255, 13, 10, 200])], 'a.png');

  it.each(['/herb', '/old'])('reads a multipart form at %s, with the bytes of its file', async (path) => {
    expect(await send(path, multipart(['name', 'Süßdolde'], ['photo', photo]))).toEqual([
      200,
      { name: 'Süßdolde', photo: [0, 255, 13, 10, 200] },
    ]);
  });

  it('reads urlencoded, JSON and empty bodies', async () => {
    expect(await send('/herb', new URLSearchParams({ name: 'Süß' }))).toEqual([200, { name: 'Süß' }]);
    expect(await send('/herb', json('{"name":"Süß"}'))).toEqual([200, { name: 'Süß' }]);
    expect(await send('/herb', new URLSearchParams())).toEqual([200, { name: '' }]);
  });

  it('keeps the limits, and refuses what is no form', async () => {
    const bodies = [
      multipart(['name', 'a'.repeat(1000)]),
      multipart(['a', ''], ['b', ''], ['c', ''], ['d', '']),
      new Blob(['--b'], { type: 'multipart/form-data; boundary=b' }),
      json('{'),
      new Blob(['name=a'], { type: 'image/png' }),
    ];
    const answers = await Promise.all(bodies.map((body) => send('/herb', body)));
    expect(answers.map(([status]) => status)).toEqual([413, 413, 400, 400, 415]);
  });
}

/** Calls the application as AWS Lambda does behind API Gateway. */
function throughLambda(site: Site, entryOf: (app: INestApplication) => object): Send {
  return async (path, content) => {
    const encoded = new Response(content);
    const headers = { 'content-type': encoded.headers.get('content-type') };
    const body = Buffer.from(await encoded.arrayBuffer()).toString('base64');
    const requestContext = { identity: { sourceIp: '127.0.0.1' } };
    const event = { httpMethod: 'POST', path, headers, body, isBase64Encoded: true, requestContext };
    const answer: any = await serverless(entryOf(site.running.app))(event, {});
    return [answer.statusCode, JSON.parse(answer.body)];
  };
}

describe.each(PLATFORMS)('under serverless-http on %s', (platform) => {
  const site = sharedSite(platform, () => ({ controllers: [Herbs] }));

  describe('given the framework', () => {
    readsForms(throughLambda(site, (app) => app.getHttpAdapter().getInstance()));
  });

  describe('given the server', () => {
    readsForms(throughLambda(site, (app) => app.getHttpServer()));
  });
});

describe.each(PLATFORMS)('behind a parser that keeps the bytes on %s', (platform) => {
  const site = sharedSite(platform, () => ({
    controllers: [Herbs],
    configure(app: any) {
      if (platform === 'express') return app.useBodyParser('raw', { type: '*/*' });
      const keepBytes = (_request: unknown, body: Buffer, done: any) => done(null, body);
      return void app.getHttpAdapter().getInstance().addContentTypeParser('*', { parseAs: 'buffer' }, keepBytes);
    },
  }));

  readsForms(async (path, body) => {
    const response = await site.running.fetch(path, { method: 'POST', body });
    return [response.status, await response.json()];
  });
});
