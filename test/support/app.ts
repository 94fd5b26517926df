import 'reflect-metadata';
import {
  Module,
  type INestApplication,
  type LoggerService,
  type ModuleMetadata,
  type NestApplicationOptions,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { ThymeLikeModule, type ThymeLikeOptions } from 'nestjs-thymelike';

export const PLATFORMS = ['express', 'fastify'] as const;
export type PlatformName = (typeof PLATFORMS)[number];

export interface AppSetup extends Pick<ModuleMetadata, 'controllers' | 'providers' | 'imports'> {
  /** For `forRoot`. Null leaves it to `imports` to bring the module. */
  readonly options?: ThymeLikeOptions | null;
  /** For `NestFactory.create`. Connections are cut at the end unless this says otherwise. */
  readonly factory?: NestApplicationOptions;
  /** What `main.ts` would do before it listens. */
  readonly configure?: (app: INestApplication) => unknown;
}

export interface TestApp {
  readonly app: INestApplication;
  /** `http://127.0.0.1:<port>` */
  readonly url: string;
  /** What was logged as an error or a warning. */
  readonly logged: unknown[];
  /** Does not follow redirects. */
  fetch(this: void, path: string, init?: RequestInit): Promise<Response>;
  close(this: void): Promise<void>;
}

/** Nest has one logger for the process, so each running application is told everything. */
const logs = new Set<unknown[]>();
const keep = (message: unknown) => logs.forEach((log) => log.push(message));
const logger: LoggerService = { log() {}, warn: keep, error: keep };

/** Starts a real application on a free port of the loopback interface. */
export async function startApp(platform: PlatformName, setup: AppSetup = {}): Promise<TestApp> {
  const { options, controllers, providers, imports = [], configure, factory } = setup;
  const { forceCloseConnections = true } = factory ?? {};
  @Module({
    imports: options === null ? imports : [ThymeLikeModule.forRoot(options), ...imports],
    controllers,
    providers,
  })
  class AppModule {}

  const logged: unknown[] = [];
  logs.add(logged);
  const adapter =
    platform === 'express'
      ? new ExpressAdapter()
      : new FastifyAdapter(forceCloseConnections ? { forceCloseConnections } : {});
  const app = await NestFactory.create(AppModule, adapter, {
    logger,
    forceCloseConnections,
    abortOnError: false,
    ...factory,
  });
  try {
    await configure?.(app);
    await app.listen(0, '127.0.0.1');
  } catch (error) {
    await app.close();
    throw error;
  }
  const url = await app.getUrl();
  return {
    app,
    url,
    logged,
    fetch: (path, init) => fetch(url + path, { redirect: 'manual', ...init }),
    close: () => app.close().finally(() => logs.delete(logged)),
  };
}
