import type { MessageArguments, MessageOriginClass } from '../messages/message-resolver.js';
import type { TemplateMode } from '../resources/template-mode.js';
import type { Authentication } from './authentication.js';
import type { BindingResult } from './binding/binding-result.js';
import type { HelperContext, HelperFactory } from './helpers/helper-context.js';
import type { Limits } from './limits.js';
import type { Attribute, Element, Node } from './parse/nodes.js';
import type { Place } from './parse/source-text.js';
import type { Visitor } from './runtime/visitor.js';

/** Attributes, elements and `#helpers` under one prefix. The built-in dialects are made the same way. */
export interface Dialect {
  /** `shop` gives `shop:price`, `data-shop-price`, `<shop:card>` and `<shop-card>`. Empty for HTML's own elements. */
  readonly prefix: string;
  /** By name without the prefix. `*` takes the prefix's other attributes. */
  readonly attributes?: Readonly<Record<string, AttributeProcessor>>;
  readonly elements?: Readonly<Record<string, ElementProcessor>>;
  readonly helpers?: Readonly<Record<string, HelperFactory>>;
  /** @internal The prefix may be the application's: its dialect replaces this one, and its XML namespace stays. */
  readonly yields?: boolean;
  /** `#helpers` that depend on where they stand, such as on the enclosing `th:object`. */
  readonly scopedHelpers?: Readonly<Record<string, (place: ExpressionBuilder) => Expression>>;
}

/** Runs when a template is compiled, not when it is rendered: it says what the element will do. */
export interface AttributeProcessor {
  /** One sentence on what it does, which an editor shows. */
  readonly description?: string;
  /** @internal */
  readonly takes?: AttributeValue;
  /** @internal For a `*`: the usual names, which an editor offers. */
  readonly names?: readonly string[];
  /** Lower runs first: `th:each` is 200, `th:if` 300, `th:with` 600, `th:text` 1300. Default 1000. */
  readonly precedence?: number;
  /**
   * It decides who may see the element, so it holds where `th:if` does not: it runs before `th:replace` and layouts,
   * and goes with the contents that `th:include` or a render's `selectors` take from inside it.
   */
  readonly guards?: boolean;
  /** @internal Leaves alone an attribute that only has the same name. */
  readonly appliesTo?: (element: Element, attribute: Attribute) => boolean;
  /** The attribute is removed afterwards. */
  process(element: ElementBuilder, attribute: DialectAttribute): void;
}

/** @internal What the value of an attribute is. A list has the words that it may be, or give. */
export type AttributeValue =
  | 'expression'
  /** An expression that is only tested, so a missing value is a plain no. */
  | 'condition'
  /** A condition that is not worked out here, but at each case. */
  | 'subject'
  /** An expression whose null leaves the attribute out. */
  | 'option'
  /** An expression, or else JavaScript with `[[…]]` in it. */
  | 'handler'
  | 'assertions'
  | 'assignments'
  | 'iteration'
  | 'fragment'
  /** A fragment's name, with its parameters. */
  | 'signature'
  | 'field'
  | 'route'
  | 'rule'
  /** Roles or permissions with commas between them, or an expression that gives them. */
  | 'names'
  | 'text'
  | 'nothing'
  | readonly string[];

/** Like an {@link AttributeProcessor}, for an element of the dialect's own. */
export interface ElementProcessor {
  /** As for an attribute. */
  readonly description?: string;
  readonly precedence?: number;
  /** As for an attribute. */
  readonly guards?: boolean;
  /** @internal With the name `*` and no prefix, a processor can pick among all elements. */
  readonly appliesTo?: (element: Element) => boolean;
  process(element: ElementBuilder): void;
}

/** The attribute that a processor runs for. */
export interface DialectAttribute {
  /** Without the prefix. */
  readonly name: string;
  /** With its entities decoded. */
  readonly value: string;
}

declare const expression: unique symbol;

/** A value that is worked out at each render. It belongs to the builder that made it. */
export interface Expression {
  readonly [expression]?: never;
  /** @internal */
  readonly kind: string;
}

/** What an expression's value is for, where that limits what it may do. */
export type ExpressionUse =
  /** It is kept or tested, not written, so a fragment that does not exist is null. */
  | 'lookup'
  /** It is iterated over, so a message that is a list gives its items. */
  | 'items'
  /** It cannot read `param`. */
  | 'restricted'
  /** It is written unescaped: restricted, and the arguments of its messages are escaped. */
  | 'markup'
  /** It names a route to include: restricted, and each `{name}` of a link is one segment of its path. */
  | 'route'
  /** It is an event handler's code: restricted, and its variables must be numbers or booleans. */
  | 'handler'
  /** It names a fragment, with or without `~{…}`, that must exist. */
  | 'fragment';

/** Makes expressions for one place in a template. */
export interface ExpressionBuilder {
  readonly templateMode: TemplateMode;
  /** False in a template that may not call the model's methods. */
  readonly trusted: boolean;
  /** Parses Thymeleaf's syntax, such as `${user.name}`. Never pass it text that a visitor wrote. */
  expression(source: string, use?: ExpressionUse): Expression;
  /** Text as it is written, but with each `__…__` filled in. */
  text(source: string): Expression;
  constant(value: unknown): Expression;
  /** The value if it is known already, else undefined. */
  peek(value: Expression): unknown;
  /** Calls `work` at each render, with the values of `inputs`. */
  compute(work: (...values: never[]) => unknown, ...inputs: Expression[]): Expression;
  /** The parts as one text. */
  concat(...parts: (Expression | string)[]): Expression;
  /** Works out only the side that `test` picks, by the truth of `th:if`. */
  choose(test: Expression, ifTrue: Expression | string, ifFalse: Expression | string): Expression;
  /** The value as HTML or XML text; null is empty. */
  escape(value: Expression): Expression;
  /** A local variable that is visible here. */
  local(name: string): Expression | undefined;
  /** A message in the reader's language. `origin` is the class whose own bundle is tried too. */
  message(key: Expression | string, args?: readonly Expression[], origin?: MessageOriginClass): Expression;
  /** The {@link RenderContext} of this place, as an input for `compute`. */
  context(): Expression;
  /** @internal The use of the expression that a scoped helper stands in. */
  readonly use: ExpressionUse | undefined;
  /** @internal What `finish` makes of `selected` and of an expression that has it in the place of the `th:object`. */
  expressionOn(selected: Expression, source: string, finish: (selected: never, value: never) => unknown): Expression;
  /** @internal Tells `thymelike check` of a mistake that does not fail the render. */
  report(problem: Error): void;
  /** @internal What `#ctx` gives. */
  variables(): Expression;
}

/**
 * Says what becomes of one element. An expression that is given to any of these methods is worked out once, at the
 * processor's turn. If it gives the no-operation token `_`, an attribute or a body stays as it is written.
 */
export interface ElementBuilder extends ExpressionBuilder {
  /** In lower case in HTML. */
  readonly name: string;
  /** Works an expression out now. The result can be used any number of times. */
  evaluate(value: Expression): Expression;
  /** Like `evaluate`, but if the value is a promise, the render waits for it. */
  wait(value: Expression): Expression;
  /** @internal Works out here the expression of an attribute elsewhere, with its own place and rights. */
  evaluateAttribute(attribute: Attribute): Expression;
  /** Adds a local variable. Expressions cannot read a name with a colon, so a dialect can keep its own notes. */
  define(name: Expression | string, value: Expression): void;
  /** Goes on only if the condition is true. */
  when(condition: Expression): void;
  /** Goes on once for each item. */
  repeat(items: Expression, itemName: string, statusName?: string): void;
  /** The attribute's value as it stands now, unescaped; undefined if the element has no such attribute. */
  getAttribute(name: string): Expression | undefined;
  /** Escapes the value. Null or empty removes the attribute, unless `keepEmpty` is set. */
  setAttribute(name: Expression | string, value: Expression | string, options?: AttributeOptions): void;
  /** Adds to the attribute's value, with `separator` between them when both have text. */
  extendAttribute(
    name: Expression | string,
    value: Expression | string,
    side: 'start' | 'end',
    separator?: string,
  ): void;
  /** Writes `name="name"` if the condition is true, and otherwise removes the attribute. */
  toggleAttribute(name: string, condition: Expression): void;
  removeAttribute(name: string): void;
  /** Replaces the body with text, escaped for the template's mode. */
  setText(value: Expression | string): void;
  /** Replaces the body with markup, which is not escaped. */
  setMarkup(value: Expression | string): void;
  /** Writes markup before the element, at the start or end of its body, or after it. It is not escaped. */
  addMarkup(position: 'before' | 'start' | 'end' | 'after', value: Expression | string): void;
  rename(name: string): void;
  /** Takes the values of `th:remove`: `all`, `body`, `tag`, `all-but-first` or `none`. */
  remove(what: Expression | string): void;
  /** Makes a fragment the body. */
  insert(fragment: Expression, options?: InsertionOptions): void;
  /** Puts a fragment in the element's place. */
  replace(fragment: Expression, options?: InsertionOptions): void;
  /** Sets how `[[…]]` is read in the body, as `th:inline` does. */
  inline(mode: TemplateMode | 'NONE'): void;
  /** @internal The output of other nodes, as a value. It `isSplit` if a library cuts it up before running it. */
  capture(nodes: (place: Place, limits: Limits) => readonly Node[], isSplit?: boolean): Expression;
  /** @internal The element as it was parsed. */
  readonly node: Element;
  /** @internal Compiles another element in this one's place. */
  substitute(element: Element): void;
  /** @internal Set if the element is only passed through, on the way to a part. No value is then worked out unasked. */
  readonly passing?: Passing;
}

/** @internal */
export interface Passing {
  /** Works `effect` out all the same, or only if the whole page may get here. A failure is ignored. */
  run(effect: Expression, when: 'always' | 'if-shown'): void;
  /** A `Lazy` of the value. */
  defer(value: Expression): Expression;
}

/** The options of `ElementBuilder.setAttribute`. */
export interface AttributeOptions {
  readonly keepEmpty?: boolean;
  /** Where a new attribute goes: in the place of the one being processed (the default), or after all others. */
  readonly position?: 'here' | 'last';
  /** @internal The value, already escaped for double quotes. */
  readonly markup?: Expression;
}

/** The options of `ElementBuilder.insert` and `replace`. */
export interface InsertionOptions {
  /** Leaves out the fragment's own tags, as `th:include` does. */
  readonly contentsOnly?: boolean;
  /** @internal Reshapes the fragment's nodes. Its signature is then not checked for missing arguments. */
  readonly arrange?: (nodes: readonly Node[]) => readonly Node[];
}

/** The render in progress, seen from one place in a template. */
export interface RenderContext extends HelperContext {
  readonly bindingResults: readonly BindingResult[];
  /** Who is signed in; null for an anonymous visitor. */
  readonly authentication: Authentication | null;
  /** @internal */
  readonly visitor: Visitor;
  /** The page, then each template on the way to this place. */
  readonly templates: readonly { readonly name: string; readonly mode: TemplateMode }[];
  /** A message, or null if no resolver has the key. */
  findMessage(key: string, args?: MessageArguments, origin?: MessageOriginClass): string | null;
  /** @internal */
  findFirstMessage(keys: readonly string[], args: MessageArguments): string | null;
  /** A message, or its absent representation. */
  getMessage(key: string, args?: MessageArguments, origin?: MessageOriginClass): string;
  /** This render's instance of a helper, by its name without `#`. */
  helper(name: string): unknown;
  /** A value as text, by the engine's converters: what `${{x}}` gives. */
  convert(value: unknown): string | null;
  /** @internal The arguments of messages are escaped, as the text will be written as markup. */
  readonly writesMarkup: boolean;
}

/** Gives the text for `${{value}}`, or undefined to pass the value on to the next converter. */
export type Converter = (value: unknown, context: HelperContext) => string | undefined;
