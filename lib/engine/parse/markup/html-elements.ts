import type { Element } from '../nodes.js';

const words = (list: string): readonly string[] => (list ? list.split(' ') : []);

export const VOID_ELEMENTS: ReadonlySet<string> = new Set(
  words('area base br col command embed hr img input keygen link menuitem meta param source track wbr'),
);

/** Opening an element ends the open elements that it `closes`, as far out as the nearest one that it is `within`. */
interface ImpliedEnd {
  readonly closes: readonly string[];
  readonly within: readonly string[];
}

const IMPLIED_END_RULES: readonly (readonly [opened: string, closes: string, within: string])[] = [
  ['address article aside blockquote div dl fieldset footer form h1 h2 h3 h4 h5 h6', 'p head', 'script template'],
  ['header hgroup hr main menu nav ol p pre section table ul', 'p head', 'script template'],
  ['body', 'head', ''],
  ['li', 'li', 'ul ol menu'],
  ['dd dt', 'dd dt', 'dl'],
  ['rb rtc', 'rb rt rtc rp', 'ruby'],
  ['rt rp', 'rb rt rp', 'ruby rtc'],
  ['caption colgroup tbody tfoot thead', 'tr td th thead tfoot tbody caption colgroup', 'table'],
  ['tr', 'tr caption colgroup', 'table thead tbody tfoot'],
  ['td th', 'td th', 'tr table'],
  ['optgroup', 'optgroup option', 'select'],
  ['option', 'option', 'select optgroup datalist'],
];

export const IMPLIED_ENDS: ReadonlyMap<string, ImpliedEnd> = new Map(
  IMPLIED_END_RULES.flatMap(([opened, closes, within]) =>
    words(opened).map((name) => [name, { closes: words(closes), within: words(within) }] as const),
  ),
);

const SCRIPT_TYPE = /^(?:|module|(?:text\/|application\/)?(?:java|ecma)script)$/i;

/** Whether an element holds code rather than markup. A script of another type, such as a client template, is markup. */
export function holdsRawText(element: Element): boolean {
  if (element.key !== 'script') return element.key === 'style';
  return SCRIPT_TYPE.test(element.attributes.find(({ key }) => key === 'type')?.value ?? '');
}
