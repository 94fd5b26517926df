import { TemplateError } from '../../../errors.js';
import { didYouMean } from '../../../options/did-you-mean.js';
import { isForbiddenName } from '../../values/index.js';

// Why a name in an expression cannot be used. The compiler fails with these, and `thymelike check` reports them.

export function refuseVariable(name: string): TemplateError | undefined {
  return isForbiddenName(name) ? new TemplateError(`No expression may use the name "${name}"`) : undefined;
}

export function refuseProvider(
  name: string,
  exposed: ReadonlyMap<string, unknown>,
  trusted: boolean,
): TemplateError | undefined {
  if (!trusted) return new TemplateError(`An untrusted template may not use @${name}`);
  if (exposed.has(name)) return undefined;
  const reason = `There is no provider @${name}. Templates see only those in the option expose`;
  return new TemplateError(reason, { diagnosis: { kind: 'unknown-provider', name } });
}

export function unknownHelper(name: string): TemplateError {
  return new TemplateError(`There is no helper #${name}`, { diagnosis: { kind: 'unknown-helper', name } });
}

export function unknownType(name: string, listed: ReadonlyMap<string, object>, trusted: boolean): TemplateError {
  if (!trusted) return new TemplateError(`An untrusted template may not use the type ${name}`);
  const simpleName = name.replace(/.*[.$]/, '');
  const advice = didYouMean(name, listed.keys()) ?? didYouMean(simpleName, listed.keys());
  const reason = `There is no type ${name}. List it in the option types, as in types: { ${simpleName} }${advice ? `. ${advice}` : ''}`;
  return new TemplateError(reason, { diagnosis: { kind: 'unknown-type', name } });
}
