import {
  Controller,
  Delete,
  ForbiddenException,
  Get,
  Header,
  Headers,
  Param,
  Post,
  Query,
  UseGuards,
} from '@nestjs/common';
import { Flash, RedirectTo, RenderView, type ModelMap } from 'nestjs-thymelike';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { PLATFORMS, type PlatformName } from '../support/app.js';
import { launchBrowser } from '../support/browser.js';
import { inMemory, startSite } from '../support/web.js';

const TOKEN = 'token';
const TRICKY = `"it's" <b>&amp;</b> ü`;

const order = `<!DOCTYPE html><html><head><title>Order</title><script th:src="@{/htmx/htmx.js}"></script></head>
<body>
  <h1 id="title">Order [[\${#locale}]] [[\${notice}]]</h1>
  <ul id="lines" th:fragment="lines">
    <li th:each="line : \${lines}">
      <button th:id="|remove-\${line}|" hx:delete="@{/order/lines/{line}(line=\${line})}" hx-target="#lines"
        hx-swap="outerHTML" hx:headers="\${ {'x-csrf-token': _csrf.token} }">[[\${line}]]</button>
    </li>
  </ul>
  <div id="out">empty</div>
  <button id="echo" hx:get="@{/echo}" hx:vals="\${ {text: tricky, page: 2} }" hx:headers="\${ {'x-note': 'noted'} }" hx-target="#out">1</button>
  <button id="select" hx:get="@{/order}" hx-select="#title" hx-target="#out">2</button>
  <button id="fail" hx:get="@{/none}" hx-target="#out">3</button>
  <form hx:post="@{/order/pay}" hx-target="#out"><button id="pay">4</button></form>
  <form hx-delete="/order/note" hx-target="#out"><button id="forget">5</button></form>
  <button id="push" hx:get="@{/none}" hx-push-url="true" hx-target="#out">7</button>
  <button id="replace" hx:get="@{/none}" hx-replace-url="/elsewhere" hx-target="#out">8</button>
  <button id="move" hx:get="@{/order/move}" hx-target="#out">9</button>
  <button id="visit" hx:get="@{/echo}" hx-push-url="true" hx-target="#out">10</button>
  <a id="boosted" th:href="@{/none}" hx-boost="true">6</a>
</body></html>`;

const CSRF = {
  canActivate(context: any) {
    const { method, body, headers } = context.getArgByIndex(0);
    if (method === 'GET' || (body?._csrf ?? headers['x-csrf-token']) === TOKEN) return true;
    throw new ForbiddenException();
  },
};

@Controller()
@UseGuards(CSRF)
class Orders {
  lines = ['tea', 'mint'];

  @Get('order') @RenderView('order', { fragment: 'lines' }) show() {
    return { lines: this.lines, tricky: TRICKY };
  }
  @Delete('order') @RenderView('order :: lines') cancel() {
    return { lines: (this.lines = []) };
  }
  @Delete('order/lines/:line') @RedirectTo('/order') remove(@Param('line') line: string) {
    this.lines = this.lines.filter((other) => other !== line);
  }
  @Delete('order/note') @RenderView('text') forget() {
    return { text: 'forgotten' };
  }
  @Post('order/pay') @RenderView() pay(@Flash() flash: ModelMap) {
    flash.set('notice', 'paid');
    return 'redirect:htmx:/order';
  }
  @Get('order/move') @Header('HX-Replace-Url', '/moved') move() {
    throw new ForbiddenException();
  }
  @Get('echo') @RenderView('text') echo(@Query() query: any, @Headers('x-note') note: string) {
    return { text: `${query.text}|${query.page}|${note}` };
  }
}

let browser: Browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function openOrder(platform: PlatformName, htmx: string, templates: Record<string, string> = {}) {
  const error = '<!DOCTYPE html><html><head><title>Sorry</title></head><body><h1 id="sorry">Sorry</h1></body></html>';
  const site = await startSite(platform, {
    options: {
      templateResolvers: inMemory({ order, error, text: '<p id="text">[[${text}]]</p>', ...templates }),
      resources: { '/htmx': `node_modules/${htmx}/dist` },
      locale: { supported: ['en', 'de'], urlPrefix: 'always' },
      csrf: () => ({ name: '_csrf', value: TOKEN, headerName: 'x-csrf-token' }),
    },
    controllers: [Orders],
  });
  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await tab.goto(`${site.running.url}/de/order`);
  return tab;
}

describe.each([
  [2, 'htmx2'],
  [4, 'htmx.org'],
])('htmx %i', (version, htmx) => {
  describe.each(PLATFORMS)('on %s', (platform) => {
    it("sends values, headers and the form's token, and follows redirects with a GET or as a whole page", async () => {
      const tab = await openOrder(platform, htmx);
      expect(await tab.evaluate('htmx.version')).toMatch(new RegExp(`^${version}\\.`));
      await tab.click('#echo');
      expect(await tab.textContent('#text')).toBe(`${TRICKY}|2|noted`);
      await tab.click('#forget');
      await tab.getByText('forgotten').waitFor();

      await tab.click('#remove-tea');
      await tab.locator('#remove-tea').waitFor({ state: 'detached' });
      expect(await tab.locator('#lines button').allTextContents()).toEqual(['mint']);
      expect(await tab.locator('h1').count()).toBe(1);

      await tab.click('#pay');
      await tab.getByText('Order de paid').waitFor();
      expect([new URL(tab.url()).pathname, await tab.textContent('#out')]).toEqual(['/de/order', 'empty']);
    });

    it('leaves the page as it is after an error', async () => {
      const tab = await openOrder(platform, htmx);
      await Promise.all([tab.waitForResponse('**/none').then((response) => response.finished()), tab.click('#fail')]);
      // A later request has come back, so htmx is done with the error.
      await tab.click('#remove-tea');
      await tab.locator('#remove-tea').waitFor({ state: 'detached' });
      expect([await tab.textContent('#out'), await tab.title()]).toEqual(['empty', 'Order']);
    });

    it.each([{}, { 'error/htmx': 'oops' }])('keeps the URL after an error, with the views %j', async (views) => {
      const tab = await openOrder(platform, htmx, views);
      if (version === 2) await tab.evaluate("htmx.config.responseHandling = [{ code: '...', swap: true }]");
      const pathAfter = async (id: string) => {
        await tab.evaluate(`new Promise((done) => {
          document.addEventListener('${version === 2 ? 'htmx:afterRequest' : 'htmx:finally:request'}', () => done());
          document.getElementById('${id}').click();
        })`);
        return tab.evaluate('location.pathname');
      };
      for (const id of ['push', 'replace', 'move']) expect([id, await pathAfter(id)]).toEqual([id, '/de/order']);
      expect(await pathAfter('visit')).toBe('/de/echo');
    });

    it('swaps error/htmx into the target', async () => {
      const tab = await openOrder(platform, htmx, { 'error/htmx': '<p id="oops">[[${status}]]</p>' });
      if (version === 2) await tab.evaluate("htmx.config.responseHandling = [{ code: '...', swap: true }]");
      await tab.click('#fail');
      expect(await tab.textContent('#out #oops')).toBe('404');
    });
  });
});

describe.each(PLATFORMS)('htmx 4 on %s', (platform) => {
  it('selects from the whole page, and shows the error page of a boosted link', async () => {
    const tab = await openOrder(platform, 'htmx.org');
    await tab.click('#select');
    expect(await tab.textContent('#out #title')).toBe('Order de ');
    await tab.click('#boosted');
    expect([await tab.textContent('#sorry'), await tab.evaluate('location.pathname')]).toEqual(['Sorry', '/de/none']);
  });
});
