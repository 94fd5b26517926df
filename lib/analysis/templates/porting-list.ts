import type { Compiler } from '../../engine/compile/compiler.js';
import { elementsIn, type Attribute, type Element } from '../../engine/parse/nodes.js';
import { Template } from '../../engine/parse/template.js';
import { rangeOf, type Position } from '../finding.js';
import type { TemplateIndex } from '../index/template-index.js';
import type { Occurrence, OccurrenceKind } from '../walk/visit.js';
import { isTypeKnown } from './app-compiler.js';

/** Something to supply, and how many times the templates use it. */
export interface Need {
  readonly name: string;
  readonly count: number;
}

/** What a folder from Spring needs besides its templates. */
export interface PortingList {
  readonly beans: readonly Need[];
  readonly types: readonly Need[];
  readonly helpers: readonly Need[];
  readonly dialects: readonly Need[];
  /** Java drops the remainder if both sides are whole numbers, and JavaScript cannot tell. */
  readonly divisions: readonly Position[];
}

/** The prefixes of XML itself, of SVG, of Office's mail markup and of scripts that run in the browser. */
const NO_DIALECT = /^(?:xml|xmlns|xlink|svg|sodipodi|inkscape|rdf|dc|cc|og|fb|o|v|w|on|bind|wire|epub)$/;

export function portingList(index: TemplateIndex, compiler: Compiler): PortingList {
  const { dialects, exposed } = compiler;
  const all = (wanted: OccurrenceKind): Occurrence[] => [
    ...new Set(index.visits(({ kind }) => kind === wanted).map(({ occurrence }) => occurrence)),
  ];
  const needs = (kind: OccurrenceKind, isKnown: (name: string) => boolean): Need[] =>
    counted(all(kind).flatMap(({ name }) => (isKnown(name.replace(/^[@#]/, '')) ? [] : name)));
  const known = new Set([...dialects.attributes.keys()].map((key) => key.split(':')[0]));
  const prefixes = index.pages
    .flatMap(({ template }) =>
      template instanceof Template && template.mode === 'HTML' ? elementsIn(template.whole.nodes) : [],
    )
    .flatMap((element): (Element | Attribute)[] => [element, ...element.attributes])
    .flatMap(({ key }) => /^([a-z][a-z\d]*):/.exec(key)?.[1] ?? []);
  return {
    beans: needs('provider', (name) => exposed.has(name)),
    types: needs('type', (name) => isTypeKnown(name, compiler)),
    helpers: needs('helper', (name) => dialects.helpers.has(name) || dialects.scopedHelpers.has(name)),
    dialects: counted(prefixes.filter((prefix) => !known.has(prefix) && !NO_DIALECT.test(prefix))),
    divisions: all('division').map(rangeOf),
  };
}

/** The most used first. */
function counted(names: readonly string[]): Need[] {
  const counts = new Map<string, number>();
  for (const name of names.toSorted()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => ({ name, count })).sort((one, other) => other.count - one.count);
}
