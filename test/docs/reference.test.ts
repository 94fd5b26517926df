import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import type { Declaration, Entry } from '../../lib/engine/catalogue/declarations.js';
import { catalogue, type MarkupEntry } from '../../lib/engine/catalogue/index.js';
import { TYPE_WORDS } from '../../lib/engine/catalogue/signature.js';

const { attributes, elements, helpers, values, types, choices, rule } = catalogue();

const TAKES: Record<Extract<MarkupEntry['takes'], string>, string> = {
  expression: 'an expression',
  condition: 'a condition',
  option: 'an expression, which may be null',
  handler: 'an expression, or JavaScript with `[[…]]`',
  assertions: 'conditions with commas between them',
  assignments: '`name=value`, with commas between several',
  iteration: '`item, status : ${items}`, where the status is optional',
  subject: 'an expression',
  fragment: 'a fragment',
  signature: 'a name, with any parameters',
  field: "a field's path",
  route: 'a path or a link',
  rule: 'a [rule](#rules)',
  names: 'names with commas between them, or an expression',
  text: 'a text',
  nothing: 'no value',
};

const code = (texts: readonly string[]) => texts.map((text) => `\`${text}\``).join(', ');
const prose = (sentence: string) => sentence.replace(/[*_[<]/g, '\\$&');

function grouped<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

function markupList(entries: readonly MarkupEntry[], show: (name: string) => string): string {
  const textOf = ({ description, takes }: MarkupEntry) =>
    prose(description!) +
    (takes ? ` It takes ${typeof takes === 'string' ? TAKES[takes] : `one of ${code(takes)}`}.` : '');
  return grouped(entries, textOf)
    .map(([text, alike]) => `- ${code(alike.map(({ name }) => show(name)))}\\\n  ${text}`)
    .join('\n');
}

function memberList({ members, create }: Entry): string {
  const all = [...members].map(([name, { declaration }]): [string, Declaration] => [name, declaration]);
  if (create) all.push(['new', create]);
  const lines = grouped(all, ([, { signature, description }]) => signature + description).map(([, alike]) => {
    const [[name, { overloads, description }], ...others] = alike as [
      [string, Declaration],
      ...[string, Declaration][],
    ];
    const also = others.length > 0 ? ` Also ${code(others.map(([other]) => other))}.` : '';
    return `- ${overloads.map(({ text }) => `\`${name}${text}\`\\\n  `).join('')}${prose(description)}${also}`;
  });
  return lines.join('\n');
}

function section(title: string, entry: Entry, more = ''): string {
  return `## ${title}\n\n${prose(entry.description)}${more}\n\n${memberList(entry)}`;
}

const NOTATION = '[How to read a signature](methods.md#signatures).';
const HELPERS = new Set(helpers.values());

const PAGES = {
  attributes: [
    '# Attributes',
    'Each can also be written as `data-th-text` is for `th:text`, except those of `hx:`. A `*` stands for any other name.',
    ...grouped(attributes, ({ name }) => name.split(':')[0]).map(
      ([prefix, own]) => `## ${prefix}\n\n${markupList(own, (name) => name)}`,
    ),
    `## Elements\n\n${markupList(elements, (name) => `<${name}>`)}`,
    section('Rules', rule),
  ],
  helpers: [
    '# Helpers',
    `A method without arguments can be written without its parentheses, and \`getX()\` as \`x\`. ${NOTATION}`,
    ...grouped(helpers, ([, entry]) => entry).map(([entry, names]) =>
      section(
        names.map(([name]) => `#${name}`).join(', '),
        entry,
        entry.name.startsWith('#') ? '' : ` Signatures call it \`${entry.name}\`.`,
      ),
    ),
  ],
  methods: [
    '# Methods of values',
    '## Signatures',
    'A `?` marks an argument that may be left out, and `...` any number of them. A capital letter stands for the type of the items, keys or values, or of an argument.',
    'Null is an error for a parameter, unless its type has `null` or is such a letter. An ending such as `true for null` says what a null first argument gives, or for `Optional` a null value.',
    [
      ...Object.entries(TYPE_WORDS).map(([word, meaning]) => `- \`${word}\`: ${meaning}`),
      ...[...choices].map(([name, words]) => `- \`${name}\`: One of the texts ${code(words)}.`),
    ].join('\n'),
    ...[...values.values()]
      .filter((entry) => !HELPERS.has(entry))
      .map((entry) => {
        const changing = [...entry.members].filter(([, { mutates }]) => mutates).map(([name]) => name);
        return section(
          `\`${entry.name}\``,
          entry,
          changing.length > 0 ? ` Only trusted templates may call ${code(changing)}.` : '',
        );
      }),
  ],
  types: [
    '# Built-in types',
    `Write \`T(java.lang.Math)\` or \`T(Math)\`. Of several types with one simple name, that means the first. ${NOTATION}`,
    ...[...new Set(types.values())].map((entry) => section(entry.name, entry)),
  ],
};

it.each(Object.entries(PAGES))('docs/reference/%s.md is what npm run docs:reference writes', async (name, parts) => {
  const filepath = `docs/reference/${name}.md`;
  const note = '<!-- Written by `npm run docs:reference` from the declarations in lib/engine. -->';
  const page = await format([note, ...parts].join('\n\n'), { ...(await resolveConfig(filepath)), filepath });
  await expect(page).toMatchFileSnapshot(`../../${filepath}`);
});
