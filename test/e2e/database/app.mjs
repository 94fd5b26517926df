// One instance of an app on the built package. It prints its URL, and closes when its standard input ends.
import 'reflect-metadata';
import { Body, Controller, Get, Module, Param, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  DatabaseTemplateResolver,
  MemoryTemplateResolver,
  ModelAndView,
  PostgresTemplateStore,
  RenderView,
  TemplateConflictError,
  ThymeLikeModule,
} from 'nestjs-thymelike';
import pg from 'pg';

// Idle connections never time out here, so the process can end only if the store closes them.
const database = () => new pg.Pool({ connectionString: process.env.DATABASE_URL, idleTimeoutMillis: 0 });
const store = new PostgresTemplateStore({ database, onError() {} });

class PagesController {
  show(templateId) {
    return new ModelAndView('page', { templateId });
  }

  save(name, { source, ...options }) {
    return store.save(name, source, options).catch((error) => {
      if (error instanceof TemplateConflictError) return { conflictsWith: error.currentVersion };
      throw error;
    });
  }
}

// Plain JavaScript has no decorator syntax.
const routes = PagesController.prototype;
const decorate = (method, ...decorators) =>
  Reflect.decorate(decorators, routes, method, Object.getOwnPropertyDescriptor(routes, method));
Param('name')(routes, 'show', 0);
decorate('show', Get(':name'), RenderView());
Param('name')(routes, 'save', 0);
Body()(routes, 'save', 1);
decorate('save', Post(':name'));
Controller('pages')(PagesController);

const page = '<main><div th:replace="db:__${templateId}__"></div></main>';
const templateResolvers = [
  new DatabaseTemplateResolver({ store }),
  new MemoryTemplateResolver({ templates: { page } }),
];
const AppModule = Reflect.decorate(
  [Module({ imports: [ThymeLikeModule.forRoot({ templateResolvers })], controllers: [PagesController] })],
  class {},
);

const app = await NestFactory.create(AppModule, { logger: false, abortOnError: false });
await app.listen(0, '127.0.0.1');
process.stdin.on('end', () => void app.close()).resume();
console.log(await app.getUrl());
