import { LRUCache } from 'lru-cache';
import { TemplateError } from '../../errors.js';
import type { LoadedTemplate } from '../../resources/loaded-template.js';
import type { TemplateMode } from '../../resources/template-mode.js';
import type { Limits } from '../limits.js';
import { applyDecoupledLogic } from './decoupled-logic.js';
import { parseMarkup } from './markup/parse-markup.js';
import { isElement, type Element, type Node } from './nodes.js';
import { NameIndex } from './selectors/name-index.js';
import { selectNodes } from './selectors/select-nodes.js';
import { SourceText, type Mistake, type Place } from './source-text.js';
import { parseTextual } from './textual/parse-textual.js';

/** The nodes that a selector picks from a template, or all of them. */
export interface Selection {
  readonly template: Template;
  readonly nodes: readonly Node[];
  readonly whole: boolean;
  /** Where the `~{…}` stands, if it takes the nodes from a template that is being rendered. */
  readonly takenBy?: Place;
}

const REMEMBERED_SELECTORS = 256;
const SEARCHES_WITHOUT_INDEX = 4;

export function isMarkupMode(mode: TemplateMode): boolean {
  return mode === 'HTML' || mode === 'XML';
}

/** A parsed template. */
export class Template {
  readonly name: string;
  readonly mode: TemplateMode;
  readonly trusted: boolean;
  readonly text: SourceText;
  readonly whole: Selection;
  /** When the cached copy runs out, on the clock of `performance.now()`. Zero once it is dropped. */
  expires = Infinity;
  private selections: LRUCache<string, Selection> | undefined;
  private searches = 0;
  private index: NameIndex | undefined;
  private parents: Map<Node, Element> | undefined;

  constructor(
    readonly loaded: LoadedTemplate,
    limits: Limits,
    /** Given a list, the parsers go on after a mistake and note it there. Such a template is not for rendering. */
    readonly mistakes?: Mistake[],
  ) {
    this.name = loaded.name;
    this.mode = loaded.templateMode;
    this.trusted = loaded.trusted;
    this.text = new SourceText(loaded.source, this.mode, this, this.name);
    const nodes = parse(this.text, limits);
    if (loaded.decoupledLogic !== undefined && isMarkupMode(this.mode)) {
      const logic = new SourceText(loaded.decoupledLogic, 'XML', this, `${this.name}.th.xml`);
      applyDecoupledLogic(parseMarkup(logic, limits), nodes, this.mode);
    }
    this.whole = { template: this, nodes, whole: true };
  }

  /** What any of the selectors match, in the order of the document; undefined when that is nothing. */
  select(selectors: readonly string[]): Selection | undefined {
    if (selectors.length === 0) return this.whole;
    if (!isMarkupMode(this.mode)) {
      throw new TemplateError(`"${this.name}" is a ${this.mode} template, and only HTML and XML have selectors`);
    }
    const key = selectors.join('\0');
    this.selections ??= new LRUCache({ max: REMEMBERED_SELECTORS });
    let selection = this.selections.get(key);
    if (!selection) {
      const nodes = this.indexed(selectors) ?? selectNodes(this.whole.nodes, selectors, this.mode, 'outermost');
      this.selections.set(key, (selection = { template: this, nodes, whole: false }));
    }
    return selection.nodes.length > 0 ? selection : undefined;
  }

  /** The elements around one of its nodes, outermost first. */
  ancestorsOf(node: Node): Element[] {
    if (!this.parents) {
      const parents = (this.parents = new Map());
      const elements = this.whole.nodes.filter(isElement);
      for (const element of elements) {
        for (const child of element.children) {
          parents.set(child, element);
          if (isElement(child)) elements.push(child);
        }
      }
    }
    const ancestors: Element[] = [];
    for (let parent = this.parents.get(node); parent; parent = this.parents.get(parent)) ancestors.push(parent);
    return ancestors.reverse();
  }

  private indexed([selector = '', ...more]: readonly string[]): Node[] | undefined {
    if (more.length > 0 || ++this.searches <= SEARCHES_WITHOUT_INDEX) return undefined;
    return (this.index ??= new NameIndex(this.whole.nodes, this.mode)).select(selector);
  }
}

/** The template that a place is in. Only a `Template` makes the texts that places refer to. */
export function templateAt({ source }: Place): Template {
  return source.template as Template;
}

function parse(source: SourceText, limits: Limits): Node[] {
  if (source.mode === 'RAW') return [{ kind: 'text', source, offset: 0, end: source.text.length }];
  if (!isMarkupMode(source.mode)) return parseTextual(source, limits);
  return parseMarkup(
    source.withoutBlocks('<!--/*/', '/*/-->', 'keep').withoutBlocks('<!--/*', '*/-->', 'drop'),
    limits,
  );
}
