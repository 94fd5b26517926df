import {
  MemoryTemplateResolver,
  StandardMessageResolver,
  StringTemplateResolver,
  type TemplateEngineOptions,
} from 'nestjs-thymelike/engine';

const TEXTS = {
  'text/welcome': '[(#{greeting(${name})})]\n[# th:each="herb : ${herbs}"]- [(${herb})]\n[/]',
  'text/welcome.properties': 'greeting=Hello, {0}!',
  'text/welcome_de.properties': 'greeting=Grüß dich, {0}!',
  'text/broken': '[(${order.lines.first})]',
};

const PAGES = {
  'html/welcome': '<p th:text="#{greeting(${name})}">Hi</p>',
  'html/welcome.properties': 'greeting=Hello, {0}!\nsubject=Welcome, {name}',
  'html/welcome_de.properties':
    'greeting=Grüß dich, {0}!\nsubject=Schön, dass du da bist, {name}\nmail.title=Hallo, {name}',
  'html/logo': '<img th:src="|cid:${image}|">',
  'html/link': '<a th:href="@{/orders/{id}(id=${id})}">Order</a>',
  'html/time': `<p th:text="\${#dates.format(at, 'd MMMM HH:mm')}"></p>`,
};

/** `text/*` in TEXT mode, `html/*`, then strings. */
export function mailEngineOptions(): TemplateEngineOptions {
  return {
    templateResolvers: [
      new MemoryTemplateResolver({ resolvablePatterns: ['text/*'], templateMode: 'TEXT', templates: TEXTS }),
      new MemoryTemplateResolver({ resolvablePatterns: ['html/*'], templates: PAGES }),
      new StringTemplateResolver(),
    ],
    messageResolvers: [new StandardMessageResolver({ defaultMessages: { delivery: 'Coming at {0,time,HH:mm}' } })],
    timeZone: 'UTC',
  };
}
