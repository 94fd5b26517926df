import type ts from 'typescript';
import type { Compiler } from '../../engine/compile/compiler.js';
import type { Step } from '../../engine/compile/dialect-registry.js';
import { isNote } from '../../engine/compile/scope.js';
import { builtInDialects } from '../../engine/dialects/index.js';
import type { Element } from '../../engine/parse/nodes.js';
import type { Template } from '../../engine/parse/template.js';
import type { ProgramFacts } from '../program/program-facts.js';
import type { MessageCatalogue } from '../project/message-catalogue.js';
import type { Routes } from '../routes.js';
import { Members } from '../shapes/members.js';
import { isUnknown, presentIn, union, UNKNOWN, type Shape, type Type } from '../shapes/shape.js';
import { TypeReader } from '../shapes/type-reader.js';
import { readDeclarations, type Declarations } from './declared-variables.js';
import { localNames, type Scope } from './scope.js';
import { Occurrences } from './visit.js';

/** What is known of a project besides the texts of its templates. */
export interface ProjectFacts {
  readonly compiler: Compiler;
  /** Undefined without TypeScript. */
  readonly program: ProgramFacts | undefined;
  readonly catalogue: MessageCatalogue;
  readonly routes: Routes;
  readonly templateNames: readonly string[];
  /** Whether all that the options `expose` and `types` have is known. */
  readonly knowsProviders: boolean;
  readonly knowsTypes: boolean;
  /** Findings do not need the value at each name, which takes much memory. Look-ups do. */
  readonly keepsValues?: boolean;
}

/** A prefix that is neither XML's nor a script library's. */
const DIALECT_NAME = /^(?!xml|xlink:|xsi:|on:|svg:|[ovw]:)[a-z][a-z\d]*:/;
const NO_DECLARATIONS: Declarations = { variables: new Map(), findings: [] };

/** What all walks through the templates of one project share. */
export class TypedProject {
  readonly occurrences = new Occurrences();
  readonly members: Members;
  readonly compiler: Compiler;
  readonly reader: TypeReader | undefined;
  private readonly declarations = new WeakMap<Template, Declarations>();
  private readonly steps = new WeakMap<Element, readonly Step[]>();
  private readonly forms = new Map<string, Shape[]>();
  private paths = 0;

  constructor(readonly facts: ProjectFacts) {
    const { program } = facts;
    this.compiler = facts.compiler;
    this.reader = program && new TypeReader(program);
    const readAll = (types: Iterable<ts.Type> = []): Type => [...types].flatMap((type) => this.read(type));
    this.members = new Members(readAll(program?.types.values()), union(presentIn(union(readAll(program?.principals)))));
    for (const { forms = [], variables } of program?.renders ?? []) {
      for (const name of forms) {
        const type = union(...(variables.get(name)?.types ?? []).map((one) => this.reader!.readVariable(one)));
        if (!isUnknown(type)) this.forms.set(name, [...new Set([...this.formsNamed(name), ...presentIn(type)])]);
      }
    }
  }

  read(type: ts.Type | undefined): Type {
    return (type && this.reader?.read(type)) ?? UNKNOWN;
  }

  /** For a value that no expression has a name for. */
  newPath(): string {
    return `%${this.paths++}`;
  }

  stepsFor(element: Element): readonly Step[] {
    let steps = this.steps.get(element);
    if (!steps) this.steps.set(element, (steps = this.compiler.dialects.stepsFor(element)));
    return steps;
  }

  /** Whether a dialect that the check was not given may be at work on the element. */
  hasForeignDialect(element: Element): boolean {
    const steps = this.stepsFor(element);
    const isTaken = (attribute?: object): boolean => steps.some((step) => step.attribute === attribute);
    if (element.source.mode === 'XML') return false;
    return (
      (DIALECT_NAME.test(element.key) && !isTaken()) ||
      element.attributes.some((attribute) => DIALECT_NAME.test(attribute.key) && !isTaken(attribute))
    );
  }

  declarationsIn(template: Template): Declarations {
    const { program } = this.facts;
    if (!program) return NO_DECLARATIONS;
    let found = this.declarations.get(template);
    if (!found) this.declarations.set(template, (found = readDeclarations(template, program, this.reader!)));
    return found;
  }

  variableNames(scope: Scope): string[] {
    const declared = scope.stack.flatMap((template) => [...this.declarationsIn(template).variables.keys()]);
    return [...scope.model.variables.keys(), ...localNames(scope).filter((name) => !isNote(name)), ...declared];
  }

  /** Undefined if there is no such helper. The application's own are never run. */
  helper(name: string): Type | undefined {
    const { helpers, scopedHelpers } = this.compiler.dialects;
    if (this.isBuiltInHelper(name)) return this.members.helper(name);
    const own = this.facts.program?.helpers;
    return own?.has(name) || helpers.has(name) || scopedHelpers.has(name) ? this.read(own?.get(name)) : undefined;
  }

  /** What the option `types` has under the full name, or else under the simple one. */
  listedType(name: string): Type | undefined {
    const names = [name, name.replace(/^.*[.$]/, '')];
    const listed = names.find((one) => this.compiler.types.has(one) || this.facts.program?.types.has(one));
    return listed === undefined ? undefined : this.read(this.facts.program?.types.get(listed));
  }

  isBuiltInHelper(name: string): boolean {
    const { helpers, scopedHelpers } = this.compiler.dialects;
    const made = scopedHelpers.get(name) ?? helpers.get(name)?.make;
    if (!made || this.facts.program?.helpers.has(name)) return false;
    return builtInDialects.some((dialect) => made === (dialect.scopedHelpers?.[name] ?? dialect.helpers?.[name]));
  }

  /** What any handler binds under this name. */
  formsNamed(name = ''): readonly Shape[] {
    return this.forms.get(name) ?? [];
  }
}
