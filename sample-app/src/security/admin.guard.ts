import { Injectable, UnauthorizedException, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request, Response } from 'express';
import { createHash, timingSafeEqual } from 'node:crypto';
import { Settings } from '../settings/settings.js';

/** HTTP Basic authentication for the one user `admin`. */
@Injectable()
export class AdminGuard implements CanActivate {
  constructor(private readonly settings: Settings) {}

  canActivate(context: ExecutionContext): boolean {
    const http = context.switchToHttp();
    const [, credentials = ''] = /^Basic (.+)$/i.exec(http.getRequest<Request>().headers.authorization ?? '') ?? [];
    if (isSame(Buffer.from(credentials, 'base64').toString(), `admin:${this.settings.adminPassword}`)) return true;

    http.getResponse<Response>().setHeader('WWW-Authenticate', 'Basic realm="Wild Thyme", charset="UTF-8"');
    throw new UnauthorizedException();
  }
}

/** Compares digests, so that the time taken says nothing about the password, not even its length. */
function isSame(given: string, expected: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
