import 'reflect-metadata';
import { gzipSync } from 'node:zlib';
import fastifyMultipart from '@fastify/multipart';
import { Body, Controller, Get, Module, Post, UseInterceptors, ValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter, FileInterceptor } from '@nestjs/platform-express';
import { FastifyAdapter, RouteConfig } from '@nestjs/platform-fastify';
import { Test } from '@nestjs/testing';
import { Type } from 'class-transformer';
import { IsOptional, Min, MinLength, ValidateNested } from 'class-validator';
import {
  BindingResult,
  Errors,
  Form,
  MemoryTemplateResolver,
  RenderView,
  StandardMessageResolver,
  ThymeLikeModule,
} from 'nestjs-thymelike';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { PLATFORMS, startApp } from '../../support/app.js';

class Line {
  @MinLength(2) name: string = '';
  @Min(1) price: number = 1;
}

class Order {
  @ValidateNested() @Type(() => Line) lines: Line[] = [];
  gift = true;
  @IsOptional() photo?: File;
}

@Controller()
class Orders {
  @Post('orders')
  @RenderView()
  create(@Form('order') order: Order, @Errors() errors: BindingResult) {
    if (order.lines.length > 1) errors.reject('tooMany', { args: { count: order.lines.length } });
    return errors.hasErrors() ? 'form' : 'redirect:/done';
  }

  @Post('echo/:id')
  @RouteConfig({ own: true })
  async echo(@Form('order', { maxBytes: 2000 }) order: Order) {
    return { lines: order.lines, gift: order.gift, photo: await order.photo?.text() };
  }

  @Post('forward')
  @RenderView()
  forward(@Form('order') _order: Order) {
    return 'forward:/echo/1';
  }

  @Get('search')
  search(
    @Errors() errors: BindingResult,
    @Form('query', { schema: z.object({ max: z.number().max(5000) }) }) query: object,
  ) {
    return { query, errors: errors.getAllErrors().map(({ code }) => code) };
  }

  @Get('blank')
  blank(@Form('line', { validate: false }) line: Line) {
    return line;
  }

  @Post('plain')
  plain(@Body() line: Line) {
    return line;
  }
}

class Picture {
  @Type(() => File) photo?: File;
}

@Controller()
class Uploads {
  @Post('upload')
  @UseInterceptors(FileInterceptor('photo'))
  upload(@Form('order') order: Order) {
    return { lines: order.lines, size: order.photo?.size };
  }

  @Post('picture')
  @UseInterceptors(FileInterceptor('photo'))
  async picture(@Form('picture') { photo }: Picture) {
    return [photo?.name, photo?.type, await photo?.text()];
  }
}

const FORM = `<form method="post" th:action="@{/orders}" th:object="\${order}"><p th:errors="*{global}"></p>
<div th:each="line, at : *{lines}"><input th:field="*{lines[__\${at.index}__].price}"><p th:errors="*{lines[__\${at.index}__].*}"></p></div></form>`;

function multipart(query: string, photo = new File([], '')): FormData {
  const form = new FormData();
  for (const [name, value] of new URLSearchParams(query)) form.append(name, value);
  form.append('photo', photo);
  return form;
}

describe.each(PLATFORMS)('@Form on %s', (platform) => {
  let app: Awaited<ReturnType<typeof startApp>>;
  const post = (path: string, body: RequestInit['body'], headers = {}) =>
    app.fetch(path, { method: 'POST', body, redirect: 'manual', headers: { 'accept-language': 'de', ...headers } });
  const VALID = 'lines[0].name=Té&lines[0].price=1.234,5&_gift=on';
  const BOUND = { lines: [{ name: 'Té', price: 1234.5 }], gift: false };

  beforeAll(async () => {
    const defaultMessages = {
      'minLength.name': 'Mindestens {0} Zeichen',
      'typeMismatch.Number': 'Keine Zahl',
      tooMany: '{count} Zeilen',
    };
    app = await startApp(platform, {
      options: {
        templateResolvers: [new MemoryTemplateResolver({ templates: { form: FORM } })],
        messageResolvers: [new StandardMessageResolver({ defaultMessages })],
        locale: { default: 'en', supported: ['en', 'de'] },
        csrf: () => ({ name: '_csrf', value: 'token' }),
      },
      controllers: [Orders, Uploads],
      configure: (nest) => {
        nest.useGlobalPipes(new ValidationPipe({ validateCustomDecorators: true, transform: true, whitelist: true }));
      },
    });
  });
  afterAll(() => app.close());

  it('shows the form again with the input and translated errors', async () => {
    const response = await post(
      '/orders',
      new URLSearchParams('lines[0].name=x&lines[0].price=2,5&lines[1].name=ok&lines[1].price=viel'),
    );
    expect(response.status).toBe(200);
    const html = await response.text();
    expect(html).toContain('<input type="hidden" name="_csrf" value="token"/><p>2 Zeilen</p>');
    expect(html).toContain('name="lines[0].price" value="2,5"><p>Mindestens 2 Zeichen</p>');
    expect(html).toContain('name="lines[1].price" value="viel"><p>Keine Zahl</p>');
    expect((await post('/orders', new URLSearchParams(VALID))).headers.get('location')).toBe('/done');
  });

  it('binds urlencoded, multipart and JSON bodies alike, also after a forward', async () => {
    for (const path of ['/echo/1', '/forward']) {
      expect(await (await post(path, new URLSearchParams(VALID))).json()).toEqual(BOUND);
      expect(await (await post(path, multipart(VALID))).json()).toEqual(BOUND);
      expect(await (await post(path, JSON.stringify(BOUND), { 'content-type': 'application/json' })).json()).toEqual(
        BOUND,
      );
    }
  });

  it('binds an uploaded file', async () => {
    expect(await (await post('/echo/1', multipart('', new File(['pixels'], 'a.png')))).json()).toMatchObject({
      photo: 'pixels',
    });
  });

  it('binds the query of a GET', async () => {
    const response = await app.fetch('/search?max=6,000.5');
    expect(await response.json()).toEqual({ query: { max: 6000.5 }, errors: ['too_big'] });
    expect(await (await app.fetch('/blank?price=3')).json()).toEqual({ name: '', price: 3 });
  });

  it('answers 400 when the handler takes no errors', async () => {
    const response = await post('/echo/1', new URLSearchParams('lines[0].name=x'));
    expect(response.status).toBe(400);
    expect(await response.json()).toMatchObject({
      message: ['Mindestens 2 Zeichen'],
      errors: [{ field: 'lines[0].name', code: 'minLength' }],
    });
  });

  it('refuses what no form sends, even with @Errors', async () => {
    expect((await post('/orders', new URLSearchParams('lines[1001].name=x'))).status).toBe(400);
    expect((await post('/orders', 'rubbish', { 'content-type': 'multipart/form-data; boundary=x' })).status).toBe(400);
    expect((await post('/echo/1', multipart('', new File(['x'.repeat(3000)], 'a.png')))).status).toBe(413);
  });

  it('leaves other routes as they are', async () => {
    expect((await post('/plain', new URLSearchParams('name=x'))).status).toBe(400);
    expect((await post('/plain', multipart('name=xy'))).status).toBe(platform === 'fastify' ? 415 : 400);
  });

  it.runIf(platform === 'express')('gives a File field a standard File after multer', async () => {
    const uploaded = await post('/picture', multipart('', new File(['pixels'], 'a.png', { type: 'image/png' })));
    expect(await uploaded.json()).toEqual(['a.png', 'image/png', 'pixels']);
  });

  it.runIf(platform === 'express')('works after multer, and with a compressed body', async () => {
    const uploaded = await post('/upload', multipart(VALID, new File(['pixels'], 'a.png')));
    expect(await uploaded.json()).toEqual({ lines: BOUND.lines, size: 6 });
    const headers = { 'content-type': 'application/x-www-form-urlencoded', 'content-encoding': 'gzip' };
    expect(await (await post('/echo/1', gzipSync(VALID), headers)).json()).toEqual(BOUND);
  });
});

describe('@Form beside other body parsers', () => {
  const FIELDS = 'lines[0].name=Té&lines[0].price=2&_gift=on';
  const BOUND = { lines: [{ name: 'Té', price: 2 }], gift: false };

  it.each(PLATFORMS)('reads the body itself under bodyParser: false on %s', async (platform) => {
    @Module({ imports: [ThymeLikeModule.forRoot()], controllers: [Orders] })
    class AppModule {}
    const adapter = platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
    const app = await NestFactory.create(AppModule, adapter, { bodyParser: false, logger: false });
    onTestFinished(() => app.close());
    await app.listen(0, '127.0.0.1');
    const post = async (body: RequestInit['body'], type?: string) =>
      fetch(`${await app.getUrl()}/echo/1`, { method: 'POST', body, headers: type ? { 'content-type': type } : {} });

    expect(await (await post(new URLSearchParams(FIELDS))).json()).toEqual(BOUND);
    expect(await (await post(multipart(FIELDS))).json()).toEqual(BOUND);
    expect(await (await post(JSON.stringify(BOUND), 'application/json')).json()).toEqual(BOUND);
    expect((await post('{', 'application/json')).status).toBe(400);
    expect((await post(FIELDS, 'text/plain')).status).toBe(415);
    expect((await post(undefined)).status).toBe(201);
  });

  it.each([undefined, true, 'keyValues'])(
    'works after @fastify/multipart with attachFieldsToBody: %s',
    async (attachFieldsToBody) => {
      const app = await startApp('fastify', {
        controllers: [Orders],
        configure: (nest: any) => nest.register(fastifyMultipart, { attachFieldsToBody }),
      });
      onTestFinished(app.close);
      const post = async (file: File) =>
        (await app.fetch('/echo/1', { method: 'POST', body: multipart(FIELDS, file) })).json();
      expect(await post(new File(['pixels'], 'a.png'))).toEqual({ ...BOUND, photo: 'pixels' });
      expect(await post(new File([], ''))).toEqual(BOUND);
    },
  );
});

it('names a wrong option of @Form', () => {
  expect(() => Form('order', { shema: {} } as never)).toThrow('Unknown option shema');
  expect(() => Form('order', { schema: {} as never })).toThrow(/must be a Standard Schema.*zod.*3\.24/);
  expect(() => Form(undefined as never)).toThrow('name of a model variable');
});

it('lets a controller with @Form be tested without the module', async () => {
  const module = await Test.createTestingModule({ controllers: [Orders] }).compile();
  expect(module.get(Orders).create(new Order(), new BindingResult('order'))).toBe('redirect:/done');
});
