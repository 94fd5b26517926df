import { Module, type MiddlewareConsumer, type NestModule } from '@nestjs/common';
import cookieParser from 'cookie-parser';
import { doubleCsrf } from 'csrf-csrf';
import type { NextFunction, Request, Response } from 'express';
import { randomUUID } from 'node:crypto';
import { Settings } from '../settings/settings.js';
import { parseUploads } from './parse-uploads.js';

const FIELD = '_csrf';

/** For the option `csrf`: the hidden field that each form with `th:action` gets. */
export function csrfField(request: Request) {
  return { name: FIELD, value: request.csrfToken!() };
}

/** Refuses every POST that does not bring the token of its own browser. */
@Module({})
export class CsrfModule implements NestModule {
  constructor(private readonly settings: Settings) {}

  configure(consumer: MiddlewareConsumer): void {
    const cookieOptions = {
      httpOnly: true,
      sameSite: 'lax',
      secure: this.settings.baseUrl.startsWith('https:'),
    } as const;

    // A token belongs to a session. The shop has none, so a random cookie stands in for the session's id.
    const identifyVisitor = (request: Request, response: Response, next: NextFunction) => {
      if (!request.cookies.visitor) response.cookie('visitor', (request.cookies.visitor = randomUUID()), cookieOptions);
      next();
    };
    const { doubleCsrfProtection } = doubleCsrf({
      getSecret: () => this.settings.secret,
      getSessionIdentifier: (request) => request.cookies.visitor,
      getCsrfTokenFromRequest: (request) => request.body?.[FIELD],
      cookieName: 'csrf',
      cookieOptions,
    });

    // A multipart form has its token among the parts, so those are read before the check.
    consumer.apply(parseUploads).forRoutes('admin/mail');
    consumer.apply(cookieParser(), identifyVisitor, doubleCsrfProtection).forRoutes('{*path}');
  }
}
