type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '^';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type BinaryOperator =
  ArithmeticOperator | ComparisonOperator | 'and' | 'or' | 'matches' | 'between' | 'instanceof';

/** Where a node stands in the text that was parsed. */
export interface Extent {
  readonly start: number;
  readonly end: number;
}

interface Named {
  /** Empty where a recovering parse has found none, as after the dot in `book.`. */
  readonly name: string;
  readonly nameStart: number;
}

interface Binary<T> {
  readonly kind: 'binary';
  readonly operator: BinaryOperator;
  readonly left: T;
  readonly right: T;
}

interface Unary<T> {
  readonly kind: 'not' | 'negate';
  readonly operand: T;
}

interface Conditional<T> {
  readonly kind: 'conditional';
  readonly test: T;
  readonly ifTrue: T;
  readonly ifFalse: T;
}

interface Default<T> {
  readonly kind: 'default';
  readonly value: T;
  readonly fallback: T;
}

/** The operators that both languages have, over the nodes of one of them. A recursive type must list them itself. */
export type Operation<T> = Binary<T> | Unary<T> | Conditional<T> | Default<T>;

/** In the `text` and `name` of any node, a hole (see preprocessing.ts) stands for a spliced value. */
type Literal =
  | { readonly kind: 'literal'; readonly value: number | bigint | boolean | null }
  | { readonly kind: 'text'; readonly text: string };

/** Thymeleaf's own expressions: what stands outside `${…}`. */
export type StandardNode = Extent & StandardForm;

export type StandardForm =
  | Binary<StandardNode>
  | Unary<StandardNode>
  | Conditional<StandardNode>
  | Default<StandardNode>
  | Literal
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'token'; readonly text: string }
  | { readonly kind: 'no-operation' }
  | { readonly kind: 'substitution'; readonly parts: readonly StandardNode[] }
  | { readonly kind: 'variable'; readonly selection: boolean; readonly convert: boolean; readonly body: SpringNode }
  | { readonly kind: 'message'; readonly key: StandardNode; readonly args: readonly StandardNode[] }
  | LinkNode
  | FragmentNode;

/** `name=value`. A link's parameter may have no value. */
export interface Assignment {
  readonly name: StandardNode;
  readonly value: StandardNode | undefined;
}

export interface LinkNode {
  readonly kind: 'link';
  readonly base: StandardNode;
  readonly parameters: readonly Assignment[];
}

/** Without template and selector, it is the empty fragment `~{}`. */
export interface FragmentNode {
  readonly kind: 'fragment';
  readonly template: StandardNode | undefined;
  readonly selector: StandardNode | undefined;
  /** Undefined when the arguments are given by position. */
  readonly names: readonly string[] | undefined;
  readonly nameStarts: readonly number[];
  readonly args: readonly StandardNode[];
}

/** A step from a value. Without a target it starts from the variables, the selected object or the current item. */
interface Navigation {
  readonly target: SpringNode | undefined;
  readonly safe: boolean;
}

export type CollectionOperator = '?' | '^' | '$' | '!';

/** Spring's expressions: what stands inside `${…}`. */
export type SpringNode = Extent & SpringForm;

export type SpringForm =
  | Binary<SpringNode>
  | Unary<SpringNode>
  | Conditional<SpringNode>
  | Default<SpringNode>
  | Literal
  | (Named & { readonly kind: 'helper' | 'provider' })
  /** `T(com.shop.State)`, with the name as it is written. */
  | (Named & { readonly kind: 'type' })
  | (Named & { readonly kind: 'new'; readonly args: readonly SpringNode[] })
  | { readonly kind: 'list'; readonly items: readonly SpringNode[] }
  | { readonly kind: 'map'; readonly entries: readonly (readonly [SpringNode, SpringNode])[] }
  | (Navigation & Named & { readonly kind: 'property' })
  | (Navigation & Named & { readonly kind: 'call'; readonly args: readonly SpringNode[] })
  | (Navigation & { readonly kind: 'index'; readonly index: SpringNode })
  | (Navigation & { readonly kind: 'collection'; readonly operator: CollectionOperator; readonly body: SpringNode });

export type Step = Extract<SpringNode, Navigation>;

/** A node's name if it has one, and else all of it. */
export function focusOf(node: Extent & Partial<Named>): Extent {
  return node.nameStart === undefined ? node : { start: node.nameStart, end: node.nameStart + node.name!.length };
}
