import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  'sample-app/README.md',
  ...readdirSync('docs', { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export interface Block {
  readonly language: string;
  readonly text: string;
  /** The line of the page on which the text starts. */
  readonly line: number;
  /** The name in a comment on its first line, if it shows a whole file. */
  readonly file: string | undefined;
  /** The TypeScript in the page's hidden comments so far: what the examples take for granted. */
  readonly given: string;
}

const FENCE = /^( *)```(\w*)\n(.*?)^\1```$/gms;

export function blocksOf(page: string): Block[] {
  const markdown = readFileSync(page, 'utf8');
  return [...markdown.matchAll(FENCE)].map(({ 2: language, 3: text, index }) => {
    const before = markdown.slice(0, index);
    const hidden = before.matchAll(/<!--\s*((?:declare|interface|type|import) .*?)-->/gs);
    return {
      language,
      text,
      line: before.split('\n').length + 1,
      file: /^(?:\/\/|<!--|#) ([\w./-]+\.\w+)(?: -->)?\n/.exec(text)?.[1],
      given: [...hidden].map(([, code]) => code).join('\n'),
    };
  });
}

export function proseOf(page: string): string {
  return readFileSync(page, 'utf8').replace(FENCE, '');
}
