import { escapeHtml } from '../../engine/runtime/output/escape-markup.js';
import type { Cause, MistakeReport, SourcePlace } from './mistake-report.js';

const LINES_AROUND_MISTAKE = 4;
const LINES_AROUND_INSERTION = 1;
/** How much of a long line is shown on each side of the column. */
const REACH = 120;
const LONGEST_NAME = 300;

const STYLE = `
:root { color-scheme: light dark; --page: #fbfaf7; --panel: #fff; --text: #1e2420; --faint: #626b65; --rule: #dcded8;
  --alarm: #b3261e; --marked: #fdecea }
@media (prefers-color-scheme: dark) { :root { --page: #151816; --panel: #1e2320; --text: #e6eae6; --faint: #9ba59e;
  --rule: #363d38; --alarm: #ff9c92; --marked: #402422 } }
body { margin: 0; border-top: 6px solid var(--alarm); background: var(--page); color: var(--text);
  font: 16px/1.5 system-ui, sans-serif }
main { max-width: 68rem; margin: auto; padding: 2rem 1.25rem }
h1 { margin: .25rem 0 1.25rem; font-size: 1.4rem; line-height: 1.35 }
h2 { margin: 2rem 0 .75rem; font-size: 1.05rem }
h1, p, figcaption, .text { overflow-wrap: anywhere; white-space: pre-wrap }
.kind { margin: 0; color: var(--alarm); font-weight: 600 }
figure, .text { margin: 0 0 .75rem; border: 1px solid var(--rule); border-radius: 6px; background: var(--panel) }
figcaption, pre { font: 13.5px/1.6 ui-monospace, Menlo, Consolas, monospace }
figcaption, .text { padding: .5rem .9rem }
figure pre { display: grid; margin: 0; padding: .5rem 0; border-top: 1px solid var(--rule); overflow-x: auto; tab-size: 4 }
figure pre > span { padding: 0 .9rem }
.marked, .caret { background: var(--marked) }
.caret { color: var(--alarm); font-weight: 700 }
.gutter { color: var(--faint); font-weight: 400; user-select: none }
.stack, footer { color: var(--faint) }
footer { margin-top: 2rem; font-size: .875rem }
`;

/** @internal The page is written without the engine, since the engine's resolvers may be what is broken. */
export function mistakePage({ kind, reason, place, fragmentChain, omitted, causes }: MistakeReport): string {
  const [headline, ...details] = reason.split('\n');
  const insertions = fragmentChain.map((from) => figure(from, LINES_AROUND_INSERTION));
  return [
    '<!DOCTYPE html>',
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(kind)}: ${escapeHtml(headline?.slice(0, 120))}</title><style>${STYLE}</style></head>`,
    `<body><main><p class="kind">${escapeHtml(kind)}</p>\n<h1>${escapeHtml(headline)}</h1>`,
    details.length > 0 ? `<pre class="text">${escapeHtml(details.join('\n'))}</pre>` : '',
    place ? figure(place, LINES_AROUND_MISTAKE) : '',
    section('Inserted from', omitted > 0 ? [...insertions, `<p>and from ${omitted} more</p>`] : insertions),
    section('Caused by', causes.map(causeOf)),
    '<footer>Shown because the option <code>dev</code> of ThymeLikeModule is on.</footer>',
    '</main></body></html>\n',
  ].join('\n');
}

function section(title: string, parts: readonly string[]): string {
  return parts.length > 0 ? `<h2>${title}</h2>\n${parts.join('\n')}` : '';
}

function causeOf({ summary, stack, place }: Cause): string {
  return [
    `<p>${escapeHtml(summary)}</p>`,
    place ? figure(place, LINES_AROUND_INSERTION) : '',
    stack && `<pre class="text stack">${escapeHtml(stack)}</pre>`,
  ].join('\n');
}

function figure(place: SourcePlace, around: number): string {
  const { name, line, column, excerpt } = place;
  const caption = [shorten(name, 0, LONGEST_NAME), line, column].filter((part) => part !== undefined).join(':');
  const rows = rowsOf(place, around) ?? (excerpt && `<span>${escapeHtml(excerpt)}</span>`);
  return `<figure><figcaption>${escapeHtml(caption)}</figcaption>\n${rows ? `<pre>${rows}</pre>` : ''}</figure>`;
}

function rowsOf({ lines, line, column }: SourcePlace, around: number): string | undefined {
  if (!lines || line === undefined || line > lines.length) return undefined;
  const last = Math.min(lines.length, line + around);
  const row = (kind: string, number: number | '', text: string): string => {
    const gutter = String(number).padStart(String(last).length);
    return `<span class="${kind}"><span class="gutter">${gutter} | </span>${escapeHtml(text)}\n</span>`;
  };
  let rows = '';
  for (let number = Math.max(1, line - around); number <= last; number++) {
    const text = lines[number - 1]!;
    const at = number === line && column !== undefined ? column - 1 : undefined;
    const start = Math.max(0, (at ?? 0) - REACH);
    rows += row(number === line ? 'marked' : 'line', number, shorten(text, start, start + 2 * REACH));
    if (at !== undefined) rows += row('caret', '', `${shorten(text.slice(0, at), start, at).replace(/[^\t]/gu, ' ')}^`);
  }
  return rows;
}

function shorten(text: string, start: number, end: number): string {
  return (start > 0 ? '…' : '') + text.slice(start, end) + (end < text.length ? '…' : '');
}
