import type { Compiler } from '../../engine/compile/compiler.js';
import type { Step } from '../../engine/compile/dialect-registry.js';
import { formsDialects } from '../../engine/dialects/forms/index.js';
import { builtInDialects } from '../../engine/dialects/index.js';
import { standardDialect } from '../../engine/dialects/standard/index.js';
import type { Limits } from '../../engine/limits.js';
import type { StandardNode } from '../../engine/parse/expressions/ast.js';
import type { Element } from '../../engine/parse/nodes.js';
import type { Template } from '../../engine/parse/template.js';
import type { MessageArgument } from '../project/message-arguments.js';
import type { MessageCatalogue } from '../project/message-catalogue.js';
import { IDLE } from '../templates/app-compiler.js';
import { readDeclarations, type Declarations } from './declared-variables.js';
import { messageArguments } from './message-kinds.js';
import type { ProgramFacts } from './program-facts.js';
import { Members } from './shapes/members.js';
import { isUnknown, presentIn, union, UNKNOWN, type Shape, type Type } from './shapes/shape.js';
import { TypeReader } from './shapes/type-reader.js';

/** The names of the built-in processors, which a dialect of the application may share but not take. */
const ROLES = new Map<object, string>(
  [standardDialect, ...formsDialects].flatMap(({ prefix, attributes = {} }) =>
    Object.entries(attributes).map(([name, processor]) => [processor, `${prefix}:${name}`] as const),
  ),
);

/** A prefix that is neither XML's nor a script library's. */
const DIALECT_NAME = /^(?!xml|xlink:|xsi:|on:|svg:|[ovw]:)[a-z][a-z\d]*:/;

/** What all walks through the templates of one program share. */
export class TypedProject {
  readonly reader: TypeReader;
  readonly members: Members;
  private readonly declarations = new WeakMap<Template, Declarations>();
  private readonly steps = new WeakMap<Element, readonly Step[]>();

  private readonly helpers = new Map<string, Type>();
  private readonly forms = new Map<string, Shape[]>();

  constructor(
    readonly facts: ProgramFacts,
    private readonly compiler: Compiler,
    public catalogue: MessageCatalogue,
  ) {
    this.reader = new TypeReader(facts);
    this.members = new Members([...facts.types.values()].flatMap((type) => this.reader.read(type)));
    for (const { forms = [], variables } of facts.renders) {
      for (const name of forms) {
        const type = union(...(variables.get(name)?.types ?? []).map((one) => this.reader.readVariable(one)));
        if (!isUnknown(type)) this.forms.set(name, [...new Set([...this.formsNamed(name), ...presentIn(type)])]);
      }
    }
  }

  get limits(): Limits {
    return this.compiler.limits;
  }

  parse(text: string): StandardNode {
    return this.compiler.parseExpression(text);
  }

  stepsFor(element: Element): readonly Step[] {
    let steps = this.steps.get(element);
    if (!steps) this.steps.set(element, (steps = this.compiler.dialects.stepsFor(element)));
    return steps;
  }

  roleOf({ processor }: Step): string | undefined {
    return processor === IDLE ? 'stand-in' : ROLES.get(processor);
  }

  isPlain(element: Element): boolean {
    return this.stepsFor(element).length === 0 && !this.hasForeignDialect(element);
  }

  /** Whether a dialect that the check was not given may be at work on the element. */
  hasForeignDialect(element: Element): boolean {
    const steps = this.stepsFor(element);
    const isTaken = (attribute?: object): boolean => steps.some((step) => step.attribute === attribute);
    if (element.source.mode === 'XML') return false;
    return (
      (DIALECT_NAME.test(element.key) && !isTaken()) ||
      element.attributes.some((attribute) => !isTaken(attribute) && DIALECT_NAME.test(attribute.key))
    );
  }

  declarationsIn(template: Template): Declarations {
    let found = this.declarations.get(template);
    if (!found) this.declarations.set(template, (found = readDeclarations(template, this.facts, this.reader)));
    return found;
  }

  provider(name: string): Type {
    const type = this.facts.providers.get(name);
    return type ? this.reader.read(type) : UNKNOWN;
  }

  helper(name: string): Type {
    let type = this.helpers.get(name);
    if (!type) this.helpers.set(name, (type = this.findHelper(name)));
    return type;
  }

  /** What any handler binds under this name. */
  formsNamed(name = ''): readonly Shape[] {
    return this.forms.get(name) ?? [];
  }

  messageArguments(key: string, stack: readonly Template[]): ReadonlyMap<string, MessageArgument> {
    return messageArguments(this.catalogue, key, stack);
  }

  /** Only helpers that need no request are made. The application's own are never run. */
  private findHelper(name: string): Type {
    if (this.facts.helpers.has(name)) {
      const type = this.facts.helpers.get(name);
      return type ? this.reader.read(type) : UNKNOWN;
    }
    const { helpers, scopedHelpers } = this.compiler.dialects;
    const own = scopedHelpers.get(name) ?? helpers.get(name)?.make;
    const isBuiltIn = builtInDialects.some(
      (dialect) => own === (dialect.scopedHelpers?.[name] ?? dialect.helpers?.[name]),
    );
    return own && isBuiltIn ? this.members.helper(name) : UNKNOWN;
  }
}
