import { Controller, Get } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import {
  MemoryTemplateResolver,
  ModelAndView,
  RenderView,
  StandardMessageResolver,
  type ThymeLikeOptions,
  type View,
} from 'nestjs-thymelike';
import { onTestFinished } from 'vitest';
import { startApp, type AppSetup, type PlatformName, type TestApp } from '../support/app.js';

export const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

export class Herb {
  @Exclude() cost = 0.4;

  constructor(
    readonly name: string,
    readonly price: number,
  ) {}
}

export const herbs = () => [new Herb('Thyme', 2.5), new Herb('Sage & <rue>', 3)];

export function templates(sources: Record<string, string>, messages: Record<string, string> = {}): ThymeLikeOptions {
  return {
    templateResolvers: [new MemoryTemplateResolver({ templates: sources })],
    messageResolvers: [new StandardMessageResolver({ defaultMessages: messages })],
  };
}

/** An application that closes when the test ends. */
export async function appForTest(platform: PlatformName, setup: AppSetup): Promise<TestApp> {
  const app = await startApp(platform, setup);
  onTestFinished(app.close);
  return app;
}

export function loggedText({ logged }: TestApp): string {
  return logged.map(String).join('\n');
}

/** Serves one view with one model, and gives the response. */
export async function respondWith(
  platform: PlatformName,
  view: View | string,
  model: object,
  setup: AppSetup = {},
): Promise<{ app: TestApp; response: Response }> {
  @Controller()
  class OneViewController {
    @Get()
    @RenderView()
    show() {
      return new ModelAndView(view, model);
    }
  }
  const app = await appForTest(platform, { options: templates({}), ...setup, controllers: [OneViewController] });
  return { app, response: await app.fetch('/') };
}
