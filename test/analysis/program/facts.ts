import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { ProgramLoader } from '../../../lib/analysis/program/load-program.js';
import { readProgram, type AppFacts } from '../../../lib/analysis/program/read-program.js';
import { ProjectFiles } from '../../../lib/analysis/project/files.js';
import { linkPackages, TYPESCRIPT_FILES } from '../../support/cli-project.js';
import { writeFiles, type Files } from '../../support/files.js';

const PRELUDE = `
import { applyDecorators, Controller, Get, Module, Post, Render, Res, UseInterceptors } from '@nestjs/common';
import type { CallHandler, NestInterceptor } from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import { BindingResult, Errors, Flash, Form, ForwardTo, Model, ModelAndView, ModelMap, PdfView, RedirectTo, RenderView,
  SharedModel, TemplateEngine, TemplateView, TemplateViewResolver, ThymeLikeModule, ViewRenderer, XmlView } from 'nestjs-thymelike';
import type { Dialect, ThymeLikeOptions } from 'nestjs-thymelike';
import { TemplateMailer } from 'nestjs-thymelike/mail';
import { catchError, map, of, tap, type Observable } from 'rxjs';
interface Book { title: string }
declare const book: Book, flag: boolean, text: string, anything: any, record: Record<string, unknown>;
declare const engine: TemplateEngine, mailer: TemplateMailer, views: ViewRenderer;
declare function elsewhere(value: unknown): void;
`;

// One folder and one loader for all cases, so that the libraries are parsed once.
const folder = mkdtempSync(join(tmpdir(), 'thymelike-'));
writeFiles(folder, TYPESCRIPT_FILES);
linkPackages(folder);
const loader = new ProgramLoader(new ProjectFiles(folder));
afterAll(() => rmSync(folder, { recursive: true }));

export function factsOf(code: string, others: Files = {}): AppFacts {
  rmSync(join(folder, 'src'), { recursive: true, force: true });
  writeFiles(join(folder, 'src'), { 'app.ts': PRELUDE + code, ...others });
  const loaded = loader.load();
  const facts = typeof loaded === 'string' ? loaded : readProgram(loaded);
  if (typeof facts === 'string') throw new Error(facts);
  return facts;
}

/** Each render as `view {name: Type, maybe?: Type, …}`, where the dots say that it is open. */
export function rendersIn({ renders, program }: AppFacts): string[] {
  const checker = program.getTypeChecker();
  const lines = renders.map(({ view, variables, open }) => {
    const members = [...variables].map(([name, { types, optional }]) => {
      const printed = new Set(types.map((type) => checker.typeToString(checker.getBaseTypeOfLiteralType(type))));
      return `${name}${optional ? '?' : ''}: ${[...printed].join(' or ') || '?'}`;
    });
    return `${view} {${[...members.sort(), ...(open ? ['…'] : [])].join(', ')}}`;
  });
  return [...new Set(lines)].sort();
}
