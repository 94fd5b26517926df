import ejs from 'ejs';
import { Eta } from 'eta';
import Handlebars from 'handlebars';
import {
  BindingResult,
  BundleMessageResolver,
  FileTemplateResolver,
  StandardMessageResolver,
  TemplateEngine,
} from 'nestjs-thymelike/engine';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import pug from 'pug';
import { BY_HAND } from './by-hand.js';
import { MODELS, type PageName } from './models.js';
import { date, items, money, t } from './peer-helpers.js';

export const OURS = 'thymelike';
export const HAND = 'by hand';

export const templatePath = (file: string): string => resolve('bench/templates', file);
const read = (file: string): string => readFileSync(templatePath(file), 'utf8');

export function ourOptions() {
  return {
    templateResolvers: [new FileTemplateResolver({ prefix: 'bench/templates/thymelike/', suffix: '.html' })],
    messageResolvers: [
      new StandardMessageResolver(),
      new BundleMessageResolver({ basenames: ['bench/i18n/messages'] }),
    ],
  };
}

const engine = new TemplateEngine(ourOptions());

const eta = new Eta({ views: templatePath('eta'), cache: true, debug: false });
for (const name of ['base', 'card']) eta.loadTemplate(`@${name}`, read(`eta/${name}.eta`));

const handlebars = Handlebars.create();
const HANDLEBARS_HELPERS = {
  t,
  date,
  money,
  itemCount: items,
  next: (index: number) => index + 1,
  stripe: (index: number) => (index % 2 ? 'even' : 'odd'),
  same: (first: unknown, second: unknown) => first === second,
  linePath: (index: number, field: string) => `lines[${index}].${field}`,
};
const HANDLEBARS_OPTIONS = {
  knownHelpers: Object.fromEntries(Object.keys(HANDLEBARS_HELPERS).map((name) => [name, true])),
  knownHelpersOnly: true,
};
handlebars.registerHelper(HANDLEBARS_HELPERS);
for (const name of ['base', 'card']) {
  handlebars.registerPartial(name, handlebars.compile(read(`handlebars/${name}.hbs`), HANDLEBARS_OPTIONS));
}

function orderErrors(): BindingResult {
  const errors = new BindingResult('order');
  for (const [field, { code, argument }] of Object.entries(MODELS.form.errors)) {
    errors.rejectValue(field, code, { args: argument === undefined ? [] : [argument] });
  }
  return errors;
}

/** Each engine's way to render a page, with its cache on and its debug mode off. */
export function contendersFor(
  page: PageName,
  model: object = MODELS[page],
): Record<string, () => string | Promise<string>> {
  const options = { locale: 'en-US', bindingResults: page === 'form' ? [orderErrors()] : [] };
  const data = { ...model, lang: 'en', t, date, money, items };
  const byHand = BY_HAND[page] as (model: object) => string;
  const inEta = eta.compile(read(`eta/${page}.eta`));
  const inPug = pug.compileFile(templatePath(`pug/${page}.pug`), { compileDebug: false });
  const inHandlebars = handlebars.compile(read(`handlebars/${page}.hbs`), HANDLEBARS_OPTIONS);
  const inEjs = ejs.compile(read(`ejs/${page}.ejs`), {
    filename: templatePath(`ejs/${page}.ejs`),
    cache: true,
    compileDebug: false,
    strict: true,
    localsName: 'it',
  });
  return {
    [OURS]: () => engine.process(page, model, options),
    [HAND]: () => byHand(model),
    Eta: () => eta.render(inEta, data),
    Pug: () => inPug(data),
    Handlebars: () => inHandlebars(data),
    EJS: () => inEjs(data),
  };
}
