import { join } from 'node:path';
import { Controller, Get, Post, Query } from '@nestjs/common';
import {
  BundleMessageResolver,
  FileTemplateResolver,
  ModelAndView,
  RenderView,
  StandardMessageResolver,
  type ThymeLikeOptions,
} from 'nestjs-thymelike';
import { onTestFinished } from 'vitest';
import { startApp, type AppSetup, type PlatformName } from '../support/app.js';
import { folderWith, writeFiles, type Files } from '../support/files.js';

export const AS_BROWSER = { headers: { accept: 'text/html' } };
export const RELOAD_SCRIPT = /<script src="([^"]*\/__thymelike\/reload\.js)" data-version="([^"]+)"[^>]*><\/script>/;

export const page = (body: string) => `<!DOCTYPE html><html><head><title>t</title></head><body>${body}</body></html>`;

const MODEL = {
  items: [1, 2],
  tag: '<i>',
  get broken(): never {
    throw new RangeError('No <stock> left', { cause: new Error('The shelf is empty') });
  },
};

/** Shows the view that the query names. */
@Controller()
export class ShowController {
  @Get('show')
  @RenderView()
  show(@Query('view') view = 'home') {
    return new ModelAndView(view, { shop: MODEL });
  }

  @Get('stream')
  @RenderView({ stream: true })
  stream(@Query('view') view = 'home') {
    return this.show(view);
  }

  @Post('show')
  @RenderView()
  post() {
    return this.show();
  }
}

/** Options that read `templates/`, `i18n/` and `public/` in a folder. */
export function optionsFor(folder: string): ThymeLikeOptions {
  return {
    dev: true,
    templateResolvers: [new FileTemplateResolver({ prefix: join(folder, 'templates') })],
    messageResolvers: [
      new StandardMessageResolver(),
      new BundleMessageResolver({ basenames: [join(folder, 'i18n/messages')], optional: true }),
    ],
  };
}

/** An application in development mode on a temporary folder. Both go when the test ends. */
export async function startDevApp(
  platform: PlatformName,
  files: Files,
  setupFor: (folder: string) => AppSetup = () => ({}),
) {
  const folder = folderWith({ 'templates/home.html': page('home'), ...files });
  const setup = setupFor(folder);
  const app = await startApp(platform, {
    ...setup,
    options: { ...optionsFor(folder), ...setup.options },
    controllers: [ShowController, ...(setup.controllers ?? [])],
  });
  onTestFinished(app.close);
  return {
    ...app,
    folder,
    path: (name: string) => join(folder, name),
    write: (changed: Files) => writeFiles(folder, changed),
    text: async (path: string, init?: RequestInit) => (await app.fetch(path, init)).text(),
  };
}
