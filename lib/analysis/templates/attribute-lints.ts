import type { DialectRegistry } from '../../engine/compile/dialect-registry.js';
import {
  BOOLEAN_ATTRIBUTES,
  EVENT_HANDLERS,
  PLAIN_ATTRIBUTES,
} from '../../engine/dialects/standard/attribute-names.js';
import { elementsIn, findAttribute, instructionAt, type Attribute, type Element } from '../../engine/parse/nodes.js';
import type { Template } from '../../engine/parse/template.js';
import { nameSpanOf } from '../../engine/parse/written-value.js';
import { closest } from '../../options/did-you-mean.js';
import { editOf, finding, rangeOf, replacement, type Finding, type Range } from '../finding.js';
import { withMeant } from '../project/spelling.js';

/** `th:` sets any attribute. These are real ones that happen to be spelled much like one that the engine knows. */
const REAL_ATTRIBUTES = new Set(
  [
    'alink aria axes begin char charoff clear closedby color command controlslist coords cursor dur end face fill',
    'filter format from hx-on in in2 inert is itemid itemref key link mask mode nomodule offset onbegin onclose oncopy',
    'oncut onend onload onpaste onrepeat onscrollend onslotchange ontoggle order orient origin part path ping points',
    'popover prefix property refx refy restart result role rotate scale seed shape slot speed srcdoc srcset stroke',
    'targetx targety to translate values version vlink vocab',
  ].flatMap((line) => line.split(' ')),
);

const HTML_ATTRIBUTES = new Set([
  ...PLAIN_ATTRIBUTES,
  ...BOOLEAN_ATTRIBUTES,
  ...EVENT_HANDLERS,
  'name',
  'type',
  'href',
  'src',
]);
const ATTRIBUTE_NAME = /^(?:data-([a-z\d]+)-|([a-z\d]+):)(.+)$/i;
/** What other template languages have, and what to write here. `th:` would set an attribute of that name. */
const FOREIGN_INSTRUCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^(?:else|else-?if|elif|otherwise)$/, 'Write th:unless with the same condition, or th:switch with th:case="*".'],
  [/^(?:for-?each|loop|repeat)$/, 'Did you mean "th:each"?'],
  [/^(?:show|when)$/, 'Did you mean "th:if"?'],
  [/^(?:html|raw|innerhtml)$/, 'Did you mean "th:utext"?'],
];
/** A link, a message or a variable that is the whole of a value. */
const EXPRESSION = /^\s*(?:@\{.+|#\{[\w.-]+(?:\(.*\))?|[$*]\{[^{}]+)\}\s*$/s;
/** They have their effect before `th:replace`, or where the element is selected. */
const BESIDE_REPLACE = /^(?:replace|substituteby|insert|include|fragment|ref)$/;

/** Finds what is valid, but most likely not what was meant. */
export class AttributeLints {
  private readonly namesByPrefix = new Map<string, string[]>();
  private readonly meanings = new Map<string, string | undefined>();

  constructor(private readonly dialects: DialectRegistry) {
    for (const key of dialects.attributes.keys()) {
      const [, , prefix = '', name = ''] = ATTRIBUTE_NAME.exec(key) ?? [];
      this.namesByPrefix.set(prefix, [...(this.namesByPrefix.get(prefix) ?? []), name]);
    }
  }

  findingsIn(template: Template): Finding[] {
    const elements = elementsIn(template.whole.nodes);
    // A script fills in what stands in a <template>, and may well use ${…} for that.
    const forScripts = new Set(
      elements.flatMap((element) => (element.key === 'template' ? elementsIn(element.children) : [])),
    );
    return elements.flatMap((element) => [
      ...misspeltBlock(element),
      ...element.attributes.flatMap((attribute) => this.misspelling(attribute, element)),
      ...(forScripts.has(element) ? [] : unprefixedExpressions(element)),
      ...ignoredBesideReplace(element),
      ...unboundField(element),
    ]);
  }

  private misspelling(attribute: Attribute, element: Element): Finding[] {
    // Custom elements and XML have attributes of their own, so only the engine's instructions are suggested there.
    const isHtml = element.source.mode === 'HTML' && !/[-:]/.test(element.key.replace('th:block', ''));
    const instruction = isHtml ? instructionAt(attribute) : undefined;
    const foreign =
      instruction &&
      !this.dialects.attributes.has(`th:${instruction}`) &&
      FOREIGN_INSTRUCTIONS.find(([name]) => name.test(instruction));
    if (foreign) return [finding('misspelt-attribute', nameOf(attribute), `There is no ${attribute.name}`, foreign[1])];
    const question = `${isHtml} ${attribute.key}`;
    if (!this.meanings.has(question)) this.meanings.set(question, this.meaningOf(attribute.key, isHtml));
    const meant = this.meanings.get(question);
    if (meant === undefined) return [];
    const advice = "If it is the app's own, name it with --attribute or --config.";
    const at = nameOf(attribute);
    return [
      withMeant(
        finding('misspelt-attribute', at, `No dialect knows ${attribute.name}`, advice),
        meant || undefined,
        at,
      ),
    ];
  }

  /** What an attribute should be called. Undefined if it is fine, and empty if it is wrong but resembles nothing. */
  private meaningOf(key: string, isHtml: boolean): string | undefined {
    const [, dataPrefix, prefix = dataPrefix ?? '', name = ''] = ATTRIBUTE_NAME.exec(key) ?? [];
    const known = this.namesByPrefix.get(prefix);
    if (!known) return dataPrefix ? undefined : this.withPrefixMended(key);
    if (known.includes(name)) return undefined;
    const setsAnyAttribute = known.includes('*');
    if (setsAnyAttribute && (prefix !== 'th' || REAL_ATTRIBUTES.has(name.toLowerCase()))) return undefined;
    if (setsAnyAttribute && /^(?:data|aria|hx|x|v|xml|xlink)[-:]|^[@:]/.test(name)) return undefined;
    const candidates = known.filter((other) => other !== '*' && (isHtml || !HTML_ATTRIBUTES.has(other)));
    // Every name of one or two letters is close to some other.
    const meant = name.length > 2 || name === 'fi' ? closest(name, candidates) : undefined;
    if (meant !== undefined) return key.slice(0, -name.length) + meant;
    // data-layout-mode belongs to some script, but layout:mode can only be meant for the dialect.
    return setsAnyAttribute || dataPrefix ? undefined : '';
  }

  /** `ht:text`, `th-text`, `th;text` and the like. */
  private withPrefixMended(key: string): string | undefined {
    const name = /^(?:ht:|t:|tth:|thh:|th[-;._]|th::)(.+)$/.exec(key)?.[1];
    return name !== undefined && this.dialects.attributes.has(`th:${name}`) ? `th:${name}` : undefined;
  }
}

/** `href="@{/x}"` is sent as it is, unless an instruction replaces it. */
function unprefixedExpressions(element: Element): Finding[] {
  if (element.source.mode !== 'HTML' || /[-:]/.test(element.key)) return [];
  return element.attributes.flatMap((attribute) => {
    const { key, name, value } = attribute;
    if (key.includes(':') || !EXPRESSION.test(value)) return [];
    // Scripts have patterns of their own in data attributes, and a dialect may be behind one.
    const isPlain = HTML_ATTRIBUTES.has(key) || key === 'action' || key === 'value';
    if (!isPlain && !(key.startsWith('hx-') && value.includes('@{'))) return [];
    const isReplaced = element.attributes.some(
      (other) =>
        [key, 'attr', 'field', 'replace'].includes(instructionAt(other) ?? '') ||
        (other.key === key.replace('hx-', 'hx:') && other !== attribute),
    );
    const message = `${name} is a plain attribute, so its expression is sent as it is written`;
    if (isReplaced) return [];
    const at = nameOf(attribute);
    return { ...finding('literal-text', at, message, `Write th:${name}.`), fixes: [replacement(at, `th:${name}`)] };
  });
}

function misspeltBlock(element: Element): Finding[] {
  if (!element.key.startsWith('th:') || !closest(element.key, ['th:block'])) return [];
  const message = `No dialect knows the element ${element.name}`;
  const { source, end, closeTag, name } = element;
  const offset = end - closeTag.length + 2;
  const names = [nameOf(element), ...(closeTag ? [rangeOf({ source, offset, end: offset + name.length })] : [])];
  const fix = { title: 'Write th:block', edits: names.map((at) => editOf(at, 'th:block')) };
  return [{ ...finding('misspelt-attribute', names[0]!, message, 'Did you mean "th:block"?'), fixes: [fix] }];
}

function ignoredBesideReplace(element: Element): Finding[] {
  const replace = findAttribute(element, 'th', 'replace');
  // With the no-operation token the element may stay, and then its other attributes do count.
  if (!replace || /(?:^|[\s:?(])_(?:$|[\s:)])/.test(replace.value)) return [];
  return element.attributes.flatMap((attribute) => {
    const [{ name }, instruction] = [attribute, instructionAt(attribute)];
    if (instruction === undefined || BESIDE_REPLACE.test(instruction)) return [];
    const advice = /^(?:if|unless|case|each|switch|with|object)$/.test(instruction)
      ? `Move ${name} to a <th:block> around the element.`
      : 'Write th:insert to keep the element, or hand the value to the fragment as an argument.';
    const message = `${name} has no effect beside ${replace.name}, which comes first`;
    return finding('ignored-attribute', nameOf(attribute), message, advice);
  });
}

function unboundField(element: Element): Finding[] {
  const field = findAttribute(element, 'th', 'field');
  if (!field || /^(?:input|select|textarea|option)$/i.test(element.key)) return [];
  const message = `${field.name} binds nothing on <${element.name}>`;
  return [finding('ignored-attribute', nameOf(field), message, 'Write th:text, or move it to the input.')];
}

function nameOf(node: Attribute | Element): Range {
  return rangeOf(nameSpanOf(node));
}
