import { BadRequestException, PayloadTooLargeException } from '@nestjs/common';
import type { NextFunction, Request, Response } from 'express';
import multer, { MulterError } from 'multer';

const parse = multer({ limits: { files: 2, fileSize: 2 * 1024 * 1024, fields: 10 }, defParamCharset: 'utf8' }).any();

/** Reads a multipart body into memory, where `@Form` finds it. */
export function parseUploads(request: Request, response: Response, next: NextFunction): void {
  parse(request, response, (cause?: unknown) => {
    if (!cause) return next();
    const tooLarge = cause instanceof MulterError && cause.code === 'LIMIT_FILE_SIZE';
    next(tooLarge ? new PayloadTooLargeException() : new BadRequestException('The upload is malformed', { cause }));
  });
}
