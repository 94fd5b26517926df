import { TemplateMailer } from 'nestjs-thymelike/mail';
import { expect, it, vi } from 'vitest';

// Importing any of these now fails, as it does where they are not installed.
vi.mock('@nestjs/common', () => Promise.reject(new Error('Nest was loaded')));
vi.mock('@nestjs/core', () => Promise.reject(new Error('Nest was loaded')));
vi.mock('nodemailer', () => Promise.reject(new Error('nodemailer was loaded')));

it('loads without Nest, and renders without nodemailer', async () => {
  const mailer = new TemplateMailer({ engine: { templateResolvers: [] }, transport: { jsonTransport: true } });
  expect(await mailer.render({ text: { source: '[(${1 + 1})]' } })).toMatchObject({ text: '2', language: 'en' });
});
