import {
  ConfigurationError,
  MemoryTemplateResolver,
  runWithLocale,
  TemplateEngine,
  TemplateError,
  TemplateNotFoundError,
} from 'nestjs-thymelike/engine';
import { TemplateMailer, type MailMessage, type OutgoingMail, type TemplateMailerOptions } from 'nestjs-thymelike/mail';
import { createTransport } from 'nodemailer';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { mailEngineOptions } from './mail-fixtures.js';
import { startSmtpInbox, type ReceivedMail, type SmtpInbox } from './smtp-inbox.js';

const ADDRESSES = { from: 'shop@example.com', to: 'ana@example.com' };
const NOON = new Date('2026-03-01T12:00:00Z');
const IMAGE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 0xff]);
let inbox: SmtpInbox;

beforeEach(async () => void (inbox = await startSmtpInbox()));
afterEach(() => inbox.close());

function mailerWith(options: Partial<TemplateMailerOptions> = {}): TemplateMailer {
  return new TemplateMailer({ engine: mailEngineOptions(), transport: inbox.url, ...options });
}

async function deliver(message: MailMessage, options?: Partial<TemplateMailerOptions>): Promise<ReceivedMail> {
  await mailerWith(options).send({ ...ADDRESSES, ...message });
  return inbox.mails.at(-1)!;
}

const contentType = (mail: ReceivedMail) => (mail.headers.get('content-type') as { value: string }).value;
const htmlOf = (mail: ReceivedMail) => String(mail.html).trim();

describe('kinds of mail', () => {
  it('sends plain text', async () => {
    const model = { name: 'Ana & <Bo>', herbs: ['dill', 'mint'] };
    const mail = await deliver({ subject: 'Hi', text: 'text/welcome', model });
    expect(contentType(mail)).toBe('text/plain');
    expect(mail).toMatchObject({ subject: 'Hi', text: 'Hello, Ana & <Bo>!\n- dill\n- mint\n' });
    expect(mail.recipients).toEqual(['ana@example.com']);
  });

  it('sends HTML with a translated greeting', async () => {
    const mail = await deliver({ html: 'html/welcome', model: { name: '<Bo>' }, locale: 'de_AT' });
    expect(contentType(mail)).toBe('text/html');
    expect(htmlOf(mail)).toBe('<p>Grüß dich, &lt;Bo&gt;!</p>');
    expect(mail.headers.get('content-language')).toBe('de-AT');
  });

  it('sends HTML with an attachment', async () => {
    const attachments = [{ filename: 'Kräuter.png', content: new Uint8Array(IMAGE) }];
    const mail = await deliver({ html: 'html/welcome', attachments });
    expect(contentType(mail)).toBe('multipart/mixed');
    expect(mail.attachments).toMatchObject([{ filename: 'Kräuter.png', contentType: 'image/png', content: IMAGE }]);
  });

  it('finds the .txt file of a text part behind a resolver for HTML', async () => {
    const templates = { 'hi.html': '<p>Hi</p>', 'hi.txt': '[(${1 < 2})]', 'mail/bye.txt': 'Bye' };
    const mailer = mailerWith({
      engine: { templateResolvers: [new MemoryTemplateResolver({ templates, suffix: '.html' })] },
    });
    expect(await mailer.render({ html: 'hi', text: 'hi' })).toMatchObject({ html: '<p>Hi</p>', text: 'true' });
    expect((await mailer.render({ text: 'mail/bye' })).text).toBe('Bye');
    await expect(mailer.render({ text: 'mail/none' })).rejects.toThrow(TemplateNotFoundError);
  });

  it('attaches a File under its own name and type, each time', async () => {
    const attachments = [{ content: new File([IMAGE], 'leaf', { type: 'image/png' }) }];
    const mailer = mailerWith({ defaults: { ...ADDRESSES, attachments } });
    for (const _ of [1, 2]) await mailer.send({ html: 'html/welcome' });
    expect(inbox.mails[1]!.attachments).toMatchObject([{ filename: 'leaf', contentType: 'image/png', content: IMAGE }]);
  });

  it.each([
    ['mail.title', 'Hallo, Ana'],
    ['#{subject}', 'Schön, dass du da bist, Ana'],
    ['subject', 'subject'],
    ['shop.example', 'shop.example'],
    ['About #{subject}', 'About #{subject}'],
    [{ text: 'mail.title' }, 'mail.title'],
  ])('reads the subject %j as "%s"', async (subject, sent) => {
    const mail = await deliver({ subject, html: 'html/welcome', model: { name: 'Ana' }, locale: 'de' });
    expect(mail.subject).toBe(sent);
  });

  it('sends HTML with an inline image', async () => {
    const attachments = [{ filename: 'logo.png', content: IMAGE, cid: 'logo' }];
    const mail = await deliver({ html: 'html/logo', model: { image: 'logo' }, attachments });
    expect(contentType(mail)).toBe('multipart/related');
    expect(htmlOf(mail)).toBe('<img src="cid:logo">');
    expect(mail.attachments).toMatchObject([{ cid: 'logo', contentDisposition: 'inline', content: IMAGE }]);
  });

  it.each([
    ['a string', (source: string) => source],
    ['{ source }', (source: string) => ({ source })],
  ])('renders edited HTML given as %s, untrusted', async (_, template) => {
    const model = { name: 'Ana', account: { close: () => 'closed' } };
    expect(htmlOf(await deliver({ html: template('<b th:text="${name}"></b>'), model }))).toBe('<b>Ana</b>');
    await expect(deliver({ html: template('[[${account.close()}]]'), model })).rejects.toThrow(TemplateError);
    const text = template('[# th:if="${name}"]<[(${name})]>[/]');
    expect((await deliver({ text, model })).text?.trim()).toBe('<Ana>');
  });

  it('never takes { source } for a name, and needs no string resolver for it', async () => {
    expect(htmlOf(await deliver({ html: { source: 'html/welcome' } }))).toBe('html/welcome');
    expect(htmlOf(await deliver({ html: { source: '[[${1 + 1}]]' } }, { engine: { templateResolvers: [] } }))).toBe(
      '2',
    );
  });

  it('sends text and HTML as alternatives', async () => {
    const mail = await deliver({ html: 'html/welcome', text: 'text/welcome', model: { name: 'Ana' }, locale: 'de' });
    expect(contentType(mail)).toBe('multipart/alternative');
    expect([mail.text?.trim(), htmlOf(mail)]).toEqual(['Grüß dich, Ana!', '<p>Grüß dich, Ana!</p>']);
  });
});

describe('subjects', () => {
  it('finds a key beside the template, with the model as its arguments', async () => {
    const mail = await deliver({
      subject: { key: 'subject' },
      html: 'html/welcome',
      model: { name: 'A&B' },
      locale: 'de',
    });
    expect(mail.subject).toBe('Schön, dass du da bist, A&B');
  });

  it("formats arguments in the recipient's time zone", async () => {
    const mail = await deliver({
      subject: { key: 'delivery', args: [NOON] },
      html: 'html/welcome',
      timeZone: 'Asia/Tokyo',
    });
    expect(mail.subject).toBe('Coming at 21:00');
  });

  it('leaves a string as it is', async () => {
    expect((await deliver({ subject: '#{subject} [[${1}]]', html: 'html/welcome' })).subject).toBe(
      '#{subject} [[${1}]]',
    );
  });

  it('falls back to a default message', async () => {
    const subject = { key: 'none', args: [3], defaultMessage: '{0} parcels' };
    expect((await deliver({ subject, html: 'html/welcome' })).subject).toBe('3 parcels');
  });
});

describe('the recipient', () => {
  const asVisitor = <T>(work: () => T) => runWithLocale('fr', work, { timeZone: 'Asia/Tokyo' });
  const time = async (message: MailMessage) =>
    (await mailerWith().render({ html: 'html/time', model: { at: NOON }, ...message })).html;

  it('is the current visitor by default, and else takes nothing from the visitor', async () => {
    expect(await time({})).toBe('<p>1 March 12:00</p>');
    expect(await asVisitor(() => time({}))).toBe('<p>1 mars 21:00</p>');
    expect(await asVisitor(() => time({ locale: 'de' }))).toBe('<p>1 März 12:00</p>');
    expect(await asVisitor(() => time({ locale: 'de', timeZone: 'Europe/Berlin' }))).toBe('<p>1 März 13:00</p>');
  });

  it('gets absolute links', async () => {
    const mailer = mailerWith({ baseUrl: 'https://shop.example/herbs/' });
    const link = async (baseUrl?: string) =>
      (await mailer.render({ html: 'html/link', model: { id: 7 }, baseUrl })).html;
    expect(await link()).toBe('<a href="https://shop.example/herbs/orders/7">Order</a>');
    expect(await link('https://acme.example')).toBe('<a href="https://acme.example/orders/7">Order</a>');
  });
});

describe('failures', () => {
  it.each<[string, MailMessage, new (...args: never[]) => Error]>([
    ['one alternative fails', { html: 'html/welcome', text: 'text/broken' }, TemplateError],
    ['a name is misspelt, although strings are templates', { html: 'html/welcom' }, TemplateNotFoundError],
    ['the subject key is missing', { html: 'html/welcome', subject: { key: 'none' } }, TemplateError],
    ['there is no body', {}, ConfigurationError],
    ['an option is unknown', { html: 'html/welcome', context: {} } as MailMessage, ConfigurationError],
    ['the locale is none', { html: 'html/welcome', locale: '!!' }, ConfigurationError],
    ['an attachment is empty', { html: 'html/welcome', attachments: [{ filename: 'a' }] }, ConfigurationError],
    [
      'content is a request to read a file',
      { html: 'html/welcome', attachments: [{ content: { path: 'package.json' } as never }] },
      ConfigurationError,
    ],
  ])('connects to no server when %s', async (_, message, type) => {
    await expect(deliver(message)).rejects.toThrow(type);
    expect(inbox.connections.opened).toBe(0);
  });

  it('reports the recipients that the server refuses', async () => {
    const message = { ...ADDRESSES, html: 'html/welcome' };
    const sent = await mailerWith().send({ ...message, cc: 'unknown@example.com' });
    expect(sent).toMatchObject({ accepted: ['ana@example.com'], rejected: ['unknown@example.com'] });
    await expect(mailerWith().send({ ...message, to: 'unknown@example.com' })).rejects.toThrow(/No mailbox/);
  });

  it('names a wrong option of the mailer', () => {
    expect(() => mailerWith({ baseUrl: '/shop' })).toThrow(/option baseUrl/);
    expect(() => mailerWith({ transport: 'user:secret@mail' })).toThrow(/^The option transport (?!.*secret)/);
    expect(() => mailerWith({ engine: undefined })).toThrow(/option engine/);
    expect(() => mailerWith({ defaults: { form: '' } as never })).toThrow(/Unknown mail option defaults\.form/);
  });
});

describe('headers', () => {
  const TYPED = 'Ana\r\nBcc: other@example.com';

  it('turns a line break in text into a space', async () => {
    const mail = await deliver({
      to: { name: TYPED, address: 'ana@example.com' },
      subject: { key: 'subject' },
      html: 'html/welcome',
      model: { name: TYPED },
      headers: { 'X-Customer': TYPED },
      attachments: [{ filename: TYPED, content: 'x' }],
    });
    expect(mail.recipients).toEqual(['ana@example.com']);
    expect(mail.headers.has('bcc')).toBe(false);
    expect(mail.subject).toBe('Welcome, Ana Bcc: other@example.com');
    expect(mail.headers.get('x-customer')).toBe('Ana Bcc: other@example.com');
  });

  it.each<[string, MailMessage]>([
    ['to', { to: TYPED }],
    ['cc[1].address', { cc: ['a@example.com', { address: TYPED }] }],
    ['messageId', { messageId: TYPED }],
    ['headers', { headers: { [TYPED]: 'x' } }],
    ['headers.X-A', { headers: { 'X-A': { prepared: true, value: TYPED } as never } }],
    ['attachments[0].cid', { attachments: [{ content: 'x', cid: TYPED }] }],
    ['attachments[0].contentType', { attachments: [{ content: 'x', contentType: TYPED }] }],
  ])('refuses one in %s', async (path, message) => {
    await expect(deliver({ html: 'html/welcome', ...message })).rejects.toThrow(`The mail option ${path} must`);
  });

  it('adds the defaults', async () => {
    const defaults = { from: 'default@example.com', headers: { 'X-Shop': 'herbs', 'X-Kind': 'default' } };
    const mail = await deliver({ from: undefined, html: 'html/welcome', headers: { 'x-kind': 'own' } }, { defaults });
    expect([mail.from?.text, mail.headers.get('x-shop'), mail.headers.get('x-kind')]).toEqual([
      'default@example.com',
      'herbs',
      'own',
    ]);
  });
});

describe('transports', () => {
  it("uses the app's own engine and transporter, with the transporter's defaults, and leaves both open", async () => {
    const transport = createTransport(`${inbox.url}?pool=true`, { subject: 'Default' });
    const engine = new TemplateEngine(mailEngineOptions());
    await new TemplateMailer({ engine, transport }).close();
    expect((await deliver({ html: 'html/welcome' }, { engine, transport })).subject).toBe('Default');
    transport.close();
  });

  it('finishes the mails under way before it closes its own pool', async () => {
    const mailer = mailerWith({ transport: `${inbox.url}?pool=true` });
    const sends = ['a', 'b', 'c'].map((subject) => mailer.send({ ...ADDRESSES, subject, html: 'html/welcome' }));
    await Promise.all([...sends, mailer.close()]);
    expect(inbox.mails).toHaveLength(3);
    await expect.poll(() => inbox.connections.open, { timeout: 20_000 }).toBe(0);
  });

  it('takes any object with sendMail, and transforms the HTML first', async () => {
    const outbox: OutgoingMail[] = [];
    const transport = { sendMail: async (mail: OutgoingMail) => ({ messageId: String(outbox.push(mail)) }) };
    const mailer = mailerWith({ transport, transformHtml: (html) => html.toUpperCase() });
    expect(await mailer.send({ ...ADDRESSES, html: 'html/welcome', model: { name: 'Ana' } })).toEqual({
      messageId: '1',
    });
    expect(outbox).toMatchObject([{ ...ADDRESSES, html: '<P>HELLO, ANA!</P>' }]);
  });
});
