import { matchesPattern } from '../../resources/name-pattern.js';
import type { SourceFiles } from '../project/source-files.js';

/** Quotes are not paired up, so an apostrophe in a comment or a regular expression hides nothing after it. */
const QUOTED = /(?<=['"`]|[#'"`]\{)[^\s'"`{}()$][^\n'"`{}()$]{0,300}(?=['"`}(])/g;
/** `'status.' + name` */
const PREFIX = /['"`]([\w.-]*\w(?:\.|[_-](?=['"`]\s*\+)))['"`]/g;
/** `name + '.title'` */
const SUFFIX = /\+\s*['"`](\.\w[\w.-]*)['"`]/g;
/** `status.${name}` in a template literal, and `#{status.__${name}__}` in a template that is kept in a string. */
const INTERPOLATED = /(?:`|#\{\|?)((?:[\w.-]*\$\{[^{}`\n]*\})+[\w.-]*)(?=[`|}(])/g;
/** The code in `reject('code')` and `rejectValue(field, 'code')`, and the name of an app's own constraint. */
const ERROR_CODE =
  /(?:\breject\(|\brejectValue\([^,\n]*,|\b(?:Constraint|ValidateBy|registerDecorator)\(\s*\{[^{}]*?\bname:)\s*['"`]([^'"`\n]+)/g;
/** The same with a code that is not written there, but comes from a constant or through a function. */
const PASSED_CODE =
  /\brejectValue\([^,\n]*,\s*[\w$]|\b(?:Constraint|ValidateBy|registerDecorator)\(\s*(?:[\w$]|\{[^{}]*?\bname\s*(?:[,}]|:\s*(?:[\w$]|`[^`]*\$)))/;
/** A constraint without a name has that of its class. */
const CONSTRAINT_CLASS = /Constraint\([^()]*\)[^;{]*?\bclass\s+(\w+)/g;
const FORM_NAME = /(?:@Form\(|\bBindingResult\(|th[:-]object=)\s*['"`](?:\$\{)?(\w+)/g;
/** A property after a decorator, or with a schema of zod or valibot. */
const VALIDATED_FIELD = /(?:@[A-Z]\w*\([^;]{0,300}?\)\s*(?:readonly\s+)?(?=\w+[?!]?\s*[:=])|\b(?=\w+:\s*[zv]\.))(\w+)/g;

/** The error codes of conversion, class-validator, zod and valibot. */
export const BUILT_IN_CODE = new RegExp(
  `^(?:${[
    'typeMismatch|is[A-Z]\\w*|array[A-Z]\\w*|(?:min|max)(?:Length|Date|_\\w+)?|(?:not)?(?:[cC]ontains|[eE]quals)|matches',
    '\\w+Validation|unknownValue|invalid(?:_\\w+)?|too_small|too_big|not_\\w+|non_\\w+|unrecognized_keys|custom',
  ].join('|')})$`,
);

/** The strings in one text, and the names of its forms. */
export interface TextMentions {
  readonly literals: ReadonlySet<string>;
  readonly forms: ReadonlySet<string>;
}

export function mentionsIn(text: string): TextMentions {
  return {
    literals: new Set(text.match(QUOTED)),
    forms: new Set(Array.from(text.matchAll(FORM_NAME), (match) => match[1]!)),
  };
}

/** What an app's code and templates say of message keys, read as plain text. In doubt, a key counts as mentioned. */
export class KeyMentions {
  /** With `*` for what is computed. */
  private readonly patterns: readonly string[];
  private readonly inCode: TextMentions;
  private readonly codes: ReadonlySet<string>;
  private readonly hasPassedCodes: boolean;
  private readonly schemaActions: ReadonlySet<string>;
  private readonly fields: ReadonlySet<string>;

  constructor(sources: SourceFiles) {
    this.inCode = mentionsIn(sources.texts.join('\n'));
    this.fields = sources.captures(VALIDATED_FIELD);
    this.codes = new Set([...sources.captures(ERROR_CODE), ...sources.captures(CONSTRAINT_CLASS)]);
    this.hasPassedCodes = sources.texts.some((text) => PASSED_CODE.test(text));
    this.schemaActions = sources.captures(/\b(?:v|valibot)\.(\w+)\(/g);
    const interpolated = [...sources.captures(INTERPOLATED)].map((text) =>
      text.replace(/(?:__)?\$\{.*?\}(?:__)?/g, '*'),
    );
    this.patterns = [
      ...[...sources.captures(PREFIX)].map((prefix) => `${prefix}*`),
      ...[...sources.captures(SUFFIX)].map((suffix) => `*${suffix}`),
      ...interpolated.filter((pattern) => /[a-z][._-]|[._-][a-z]/i.test(pattern)),
    ];
  }

  /** `templates` holds what each template says. */
  has(key: string, templates: readonly TextMentions[]): boolean {
    return [this.inCode, ...templates].some(({ literals }) => literals.has(key)) || this.implies(key, templates);
  }

  /** Whether the key may be put together, by code or by convention. */
  implies(key: string, templates: readonly TextMentions[]): boolean {
    const all = [this.inCode, ...templates];
    const isLiteral = (text: string): boolean => all.some(({ literals }) => literals.has(text));
    const isForm = (name: string): boolean => all.some(({ forms }) => forms.has(name));
    const steps = key.split('.');
    if (BUILT_IN_CODE.test(steps[0]!) || this.schemaActions.has(steps[0]!)) return true;
    if (this.patterns.some((pattern) => matchesPattern(key, pattern))) return true;
    // A field's label is under `label.order.name`, `label.name`, `order.name` or `name`.
    if (this.fields.has(steps.at(-1)!) && (steps.length === 1 || steps[0] === 'label' || isForm(steps[0]!)))
      return true;
    // A form error tries `code.order.name`, `code.name` and `code`.
    return steps.some((step, index) => {
      const code = steps.slice(0, index).join('.');
      const isCode = isForm(step) || (this.hasPassedCodes && this.fields.has(steps.at(-1)!));
      return this.codes.has(code || key) || (isCode && isLiteral(code));
    });
  }
}
