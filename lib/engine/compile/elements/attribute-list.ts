import { TemplateError } from '../../../errors.js';
import type { AttributeOptions } from '../../dialect.js';
import type { Attribute, Element } from '../../parse/nodes.js';
import { decodeValue } from '../../parse/written-value.js';
import { NO_OPERATION } from '../../runtime/fragment.js';
import { escapeXml, plainText, type Escape } from '../../runtime/output/escape-markup.js';
import { and, hasText, isNoOperation, not, or } from '../code/conditions.js';
import { escaped, onlyIf, write, type Op } from '../code/ops.js';
import { literal } from '../code/to-js.js';
import { choice, code, concat, constant, constantText, EMPTY, NULL, weightOf, type Value } from '../code/value.js';
import type { Emitter } from '../emitter.js';
import { AttributeSlots, type Slot } from './attribute-slots.js';

const HEAVIEST_SPACE = 16;

/** An element's attributes as its processors change them, with the spelling and spacing of the template. */
export class AttributeList {
  /** The attribute being processed, whose place the first new attribute takes. */
  current: Attribute | undefined;
  private readonly slots: AttributeSlots;
  private computedNames = 0;

  constructor(
    private readonly element: Element,
    private readonly at: Emitter,
    private readonly escape: Escape,
  ) {
    this.slots = new AttributeSlots(element);
  }

  isPending(attribute: Attribute): boolean {
    return this.slots.pending(attribute) !== undefined;
  }

  get(name: string): Value | undefined {
    const slot = this.slots.find(name);
    return slot && this.valueIn(slot);
  }

  /** Changes the attribute with a name that may be computed, and so may turn out to be any that is there, or a new one. */
  named(name: Value, value: Value, change: (name: string, value: Value) => void): void {
    const { at } = this;
    if (name.kind === 'constant') return change(checkName(plainText(name.value)), value);
    const computed = at.hold(code(at.call(checkComputedName, name), 'string'));
    const held = at.hold(value);
    let isNew = 'true';
    for (const slot of this.slots.all().filter(({ written }) => !written || !/^(?:data-)?th[:-]/.test(written.key))) {
      const matches = at.holdTest(
        `(${at.js(computed)}===${slot.computedName ? at.js(slot.computedName) : literal(slot.name)})`,
      );
      change(slot.name, choice(matches, held, constant(NO_OPERATION)));
      isNew = and(isNew, not(matches));
    }
    const placeholder = `computed ${this.computedNames++}`;
    change(placeholder, choice(at.holdTest(isNew), held, constant(NO_OPERATION)));
    const added = this.slots.find(placeholder);
    if (added) added.computedName = computed;
  }

  set(name: string, value: Value, options: AttributeOptions = {}): void {
    const { at } = this;
    const { keepEmpty = false, position = 'here' } = options;
    const held = at.hold(value);
    const unchanged = isNoOperation(held, at.unit);
    if (unchanged === 'true') return;
    const slot = this.take(name, position, unchanged);
    const given = slot.quote === '"' ? (options.markup as Value | undefined) : undefined;
    const markup = at.hold(given ?? escaped(held, this.escape, at.unit));
    slot.value = choice(unchanged, this.valueIn(slot), held);
    slot.markup = choice(unchanged, slot.markup, markup);
    slot.present = or(and(unchanged, slot.present), and(not(unchanged), keepEmpty ? 'true' : hasText(markup, at.unit)));
    if (slot.present === 'false') this.slots.drop(slot);
  }

  extend(name: string, value: Value, side: 'start' | 'end', separator: string): void {
    const { at } = this;
    const held = at.hold(value);
    const markup = at.hold(escaped(held, this.escape, at.unit));
    const adds = and(not(isNoOperation(held, at.unit)), hasText(markup, at.unit));
    if (adds === 'false') return;
    const slot = this.take(name, 'last', not(adds));
    const gap = choice(hasText(slot.markup, at.unit), constant(separator), EMPTY);
    const join = (old: Value, added: Value): Value =>
      side === 'end'
        ? concat([old, choice(adds, concat([gap, added]), EMPTY)])
        : concat([choice(adds, concat([added, gap]), EMPTY), old]);
    slot.value = join(escaped(this.valueIn(slot), plainText, at.unit), held);
    slot.markup = join(slot.markup, markup);
    slot.present = or(slot.present, adds);
    if (weightOf(slot.markup) > HEAVIEST_SPACE * 4)
      [slot.markup, slot.value] = [at.hold(slot.markup), at.hold(slot.value)];
  }

  toggle(name: string, on: string, unchanged: string): void {
    if (unchanged === 'true') return;
    const slot = this.take(name, 'last', unchanged);
    slot.value = choice(unchanged, this.valueIn(slot), choice(on, constant(name), NULL));
    slot.markup = choice(unchanged, slot.markup, choice(on, constant(name), EMPTY));
    slot.present = or(and(unchanged, slot.present), and(not(unchanged), on));
    if (slot.present === 'false') this.slots.drop(slot);
  }

  remove(name: string): void {
    const slot = this.slots.find(name);
    if (slot) this.slots.drop(slot);
  }

  removeProcessed(attribute: Attribute): void {
    const slot = this.slots.pending(attribute);
    if (slot) this.slots.drop(slot);
  }

  write(ops: Op[]): void {
    const { unit } = this.at;
    let handedOn: ((own: Value) => Value) | undefined;
    for (const {
      written,
      space,
      name,
      computedName,
      operator,
      quote,
      markup,
      present,
      untouched,
    } of this.slots.all()) {
      const inherited = handedOn?.(constant(space));
      const lead = inherited && weightOf(inherited) <= HEAVIEST_SPACE ? inherited : constant(space);
      const shown = onlyIf(present, ops);
      for (const piece of [lead, computedName ?? name]) write(piece, shown, unit);
      // One that is written without a value gets none from a processor that turns out to add nothing.
      const valued = onlyIf(written?.operator === '' ? not(untouched) : 'true', shown);
      for (const piece of [operator + quote, markup, quote]) write(piece, valued, unit);
      // An attribute that is left out hands its place, and so its spacing, to the next.
      handedOn = (own) => (constantText(own) === constantText(lead) ? own : choice(present, own, lead));
    }
  }

  private valueIn(slot: Slot): Value {
    return slot.value ?? (slot.written ? constant(decodeValue(slot.written.value, this.element.source.mode)) : NULL);
  }

  /** The slot of an attribute that is about to get a value, unless it stays `unchanged`. */
  private take(name: string, position: 'here' | 'last', unchanged: string): Slot {
    const slot = this.slots.find(name) ?? this.open(name, position);
    slot.value ??= this.valueIn(slot);
    slot.untouched = and(slot.untouched, unchanged);
    slot.operator ||= '=';
    slot.quote ||= '"';
    return slot;
  }

  private open(name: string, position: 'here' | 'last'): Slot {
    const absent = { markup: EMPTY, value: NULL, present: 'false', untouched: 'false' };
    const here = position === 'here' && this.slots.pending(this.current);
    if (!here) return this.slots.add({ written: undefined, space: ' ', name, operator: '=', quote: '"', ...absent });
    this.slots.rename(here, name);
    return Object.assign(here, absent);
  }
}

/** An XML parser reads a tab or line break in an attribute as a space. */
export const escapeXmlAttribute: Escape = (value, access) =>
  escapeXml(value, access).replace(/[\t\n\r]/g, (character) => `&#x${character.charCodeAt(0).toString(16)};`);

export function checkName(name: string): string {
  if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name))
    throw new TemplateError(`"${name.slice(0, 100)}" cannot be the name of an element or attribute`);
  return name;
}

/** A name that comes from data must not turn the value into code. */
function checkComputedName(given: unknown): string {
  const name = checkName(plainText(given));
  if (/^(?:on[a-z]{3,}|srcdoc)$/i.test(name))
    throw new TemplateError(`The attribute ${name} cannot be set by a computed name`);
  return name;
}
