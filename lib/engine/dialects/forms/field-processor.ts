import { TemplateError } from '../../../errors.js';
import { WarningLog } from '../../../resources/warning-log.js';
import type { AttributeProcessor, ElementBuilder, ElementProcessor, Expression } from '../../dialect.js';
import type { Ids } from '../../helpers/ids.js';
import { plainText } from '../../runtime/output/escape-markup.js';
import { bindField, markupOf, modelValue, scopeAt } from './bound-field.js';
import { escapeInDoubleQuotes, type FieldReference } from './field-reference.js';
import { chosenValue, fieldText, isChosen } from './field-text.js';
import { attributeOf, fold, pick } from './folding.js';
import type { FormScope } from './form-scope.js';

/** What the enclosing select's field holds. */
const CHOSEN = 'th:form-chosen';

const warnings = new WarningLog();

const LAST = { position: 'last', keepEmpty: true } as const;

interface Control {
  readonly element: ElementBuilder;
  readonly field: Expression;
  readonly source: string;
  /** Reads the model, so it is used once. */
  readonly value: () => Expression;
}

const CONTROLS = new Map([
  ['input', bindInput],
  ['select', bindSelect],
  ['textarea', bindTextarea],
  ['option', bindOption],
]);

/** `th:field`. Whatever the path and the input's type decide is worked out here, if they are written in the template. */
export const fieldProcessor: AttributeProcessor = {
  description: 'Binds a control to a field of the form: its name, id and value.',
  takes: 'field',
  precedence: 1700,
  process(element, { value: source }) {
    const bind = CONTROLS.get(element.name);
    if (!bind) return setPlainField(element, source);
    const field = bindField(element, source);
    bind({ element, field, source, value: () => modelValue(element, field, source) });
  },
};

/** Marks the options of a select with `th:field`, and leaves all others alone. */
export const optionProcessor: ElementProcessor = {
  precedence: 1705,
  process(element) {
    const chosen = element.local(CHOSEN);
    if (chosen) markOption(element, chosen);
  },
};

/** Where Spring has nothing to bind, it is an attribute like any other, and pages in use have such leftovers. */
function setPlainField(element: ElementBuilder, source: string): void {
  warnings.once(`th:field binds nothing on <${element.name}>. It belongs on an input, a select or a textarea`);
  element.setAttribute('field', element.expression(source, 'restricted'));
}

/** With `th:type` the type is known only at render time, so each attribute is an expression that may depend on it. */
function bindInput(control: Control): void {
  const { element, field } = control;
  const type = element.evaluate(fold(element, typeOf, attributeOf(element, 'type')));
  const is = (...types: string[]): Expression => fold(element, (actual: string) => types.includes(actual), type);
  const mayBe = (...types: string[]): boolean => element.peek(is(...types)) !== false;
  const isChoice = is('checkbox', 'radio');
  const unchanged = (): Expression => element.expression('_');
  const value = element.peek(is('password', 'file')) ? element.constant(null) : element.evaluate(control.value());

  nameControl(control, isChoice);
  const written = mayBe('checkbox', 'radio') && element.getAttribute('value');
  // `th:value` leaves an empty attribute for null.
  const given = written ? fold(element, (own: unknown) => own ?? '', written) : element.constant(null);
  const choice = (): Expression =>
    !mayBe('checkbox') && element.peek(given) != null
      ? given
      : element.compute(choiceValue, scopeAt(element), given, type, field, value);
  const text = (): Expression => element.compute(fieldText, scopeAt(element), field, value, type);
  const shown = (): Expression => pick(element, is('password'), () => element.constant(''), text);
  const candidate = element.evaluate(pick(element, isChoice, choice, () => element.constant(null)));
  if (element.peek(is('file')) !== true) {
    const sent = (): Expression => pick(element, isChoice, () => candidate, shown);
    element.setAttribute('value', pick(element, is('file'), unchanged, sent), LAST);
  }
  if (mayBe('checkbox', 'radio')) {
    const checked = (): Expression => element.compute(isChecked, scopeAt(element), field, value, candidate);
    element.toggleAttribute('checked', pick(element, isChoice, checked, unchanged));
  }
  if (mayBe('checkbox')) addMarker(control, 'after', is('checkbox'), 'on');
}

function bindSelect(control: Control): void {
  const { element, field } = control;
  nameControl(control, element.constant(false));
  element.define(CHOSEN, element.compute(chosenValue, scopeAt(element), field, control.value()));
  addMarker(control, 'before', hasAttribute(element, 'multiple'), '1');
}

function bindTextarea(control: Control): void {
  const { element, field } = control;
  nameControl(control, element.constant(false));
  element.setText(element.compute(textareaText, scopeAt(element), field, control.value()));
}

function bindOption({ element, field, value }: Control): void {
  markOption(element, element.compute(chosenValue, scopeAt(element), field, value()));
}

function markOption(element: ElementBuilder, chosen: Expression): void {
  const candidate = element.getAttribute('value');
  if (!candidate) throw new TemplateError('An <option> of a select with th:field needs a value attribute');
  element.toggleAttribute('selected', element.compute(isChosen, scopeAt(element), chosen, candidate));
}

function nameControl(control: Control, numbered: Expression): void {
  const { element, field } = control;
  const given = attributeOf(element, 'id');
  const hasId = element.evaluate(fold(element, (id: unknown) => plainText(id).trim() !== '', given));
  if (element.peek(hasId) !== true) {
    const unnumbered = () => fold(element, ({ id }: FieldReference) => id, field);
    // Radio buttons and checkboxes share a name, so their ids are numbered as `#ids.seq` does.
    const next = () => element.compute(nextId, scopeAt(element), field);
    const derived = () => pick(element, numbered, next, unnumbered);
    const id = element.evaluate(pick(element, hasId, () => given, derived));
    const isDerived = element.peek(hasId) === false && element.peek(numbered) === false;
    const markup = isDerived ? markupOf(element, field, control.source, 'id') : fold(element, idMarkup, field, id);
    element.setAttribute('id', id, { ...LAST, markup });
  }
  const name = fold(element, ({ name }: FieldReference) => name, field);
  element.setAttribute('name', name, { ...LAST, markup: nameMarkup(control) });
}

function nameMarkup({ element, field, source }: Control): Expression {
  return markupOf(element, field, source, 'name');
}

function idMarkup(field: FieldReference, id: unknown): string {
  return id === field.id ? field.idMarkup : escapeInDoubleQuotes(id);
}

/** A browser sends nothing for an unticked box or an empty selection. The marker tells binding that it was there. */
function addMarker(control: Control, position: 'before' | 'after', wanted: Expression, value: string): void {
  const { element } = control;
  const needed = fold(element, (yes: boolean, off: boolean) => yes && !off, wanted, hasAttribute(element, 'disabled'));
  if (element.peek(needed) === false) return;
  const marker = element.concat('<input type="hidden" name="_', nameMarkup(control), `" value="${value}"/>`);
  element.addMarkup(position, element.choose(needed, marker, ''));
}

function hasAttribute(element: ElementBuilder, name: string): Expression {
  return fold(element, (value: unknown) => value != null, attributeOf(element, name));
}

function typeOf(attribute: unknown): string {
  return typeof attribute === 'string' ? attribute.toLowerCase() : 'text';
}

function nextId({ context }: FormScope, { id }: FieldReference): string {
  return (context.helper('ids') as Ids).seq(id);
}

/** As in Spring, the box of a boolean sends `true` whatever its `value` says. */
function choiceValue(scope: FormScope, given: unknown, type: string, field: FieldReference, value: unknown): unknown {
  if (given != null) return type === 'checkbox' && scope.holdsBoolean(field, value) ? 'true' : given;
  if (type === 'checkbox' && (value == null || typeof value === 'boolean')) return 'true';
  const unless = type === 'checkbox' ? ', as the field is not a boolean' : '';
  throw new TemplateError(`The ${type} input for "${field.name}" needs a value attribute${unless}`);
}

function isChecked(scope: FormScope, field: FieldReference, value: unknown, candidate: unknown): boolean {
  return isChosen(scope, chosenValue(scope, field, value), candidate);
}

/** A browser drops the line break that directly follows `<textarea>`, so one of the value's own is doubled. */
function textareaText(scope: FormScope, field: FieldReference, value: unknown): string {
  const text = fieldText(scope, field, value, 'text');
  if (text.startsWith('\r\n')) return `\r\n${text}`;
  return text[0] === '\n' || text[0] === '\r' ? text[0] + text : text;
}
