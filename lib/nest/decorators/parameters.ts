import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { requestStateOf } from '../request-states.js';
import { localeStateOf } from '../transports/locale-states.js';

/** Gives the `ModelMap` that the view will show. It holds the flash values sent here, and a forwarder's model. */
export function Model(): ParameterDecorator {
  return parameter((context) => requestStateOf(context).model);
}

/** Gives a `ModelMap` whose values join the model of the request after this one's redirect. */
export function Flash(): ParameterDecorator {
  return parameter((context) => requestStateOf(context).flash);
}

/** Gives the caller's `Locale`, in a route, a GraphQL resolver, a gateway or a microservice. */
export function CurrentLocale(): ParameterDecorator {
  return parameter((context) => localeStateOf(context).locale);
}

function parameter(read: (context: ExecutionContext) => unknown): ParameterDecorator {
  const extract = (_data: unknown, context: ExecutionContext) => read(context);
  return createParamDecorator(extract, [hideFromValidation])();
}

/** @internal Under `validateCustomDecorators`, a `ValidationPipe` would copy or refuse any type but `Object`. */
export const hideFromValidation: ParameterDecorator = (target, method, index) => {
  const types = Reflect.getMetadata('design:paramtypes', target, method!) as unknown[] | undefined;
  if (types) types[index] = Object;
};
