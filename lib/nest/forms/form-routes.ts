import { Logger, type Type } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import type { BindingRules } from '../../forms/shapes/class-shapes.js';
import { withheldFields } from '../../forms/shapes/withheld-fields.js';
import { handlersOf, ViewRoute } from '../decorators/render-view.js';
import { fieldsDroppedBy, keepErrorTargets } from '../internals/nest-enhancers.js';
import { parameterPipesOf, pipesOf, renderTargetOf, takes } from '../internals/nest-metadata.js';
import { translateValidationErrors } from './bad-request.js';
import { findParameters, type FormParameters } from './form-parameters.js';

/**
 * @internal Looks at each route once the application has its pipes, and before the platform has the routes.
 *
 * @returns The handlers that may have to read a form.
 */
export async function prepareFormRoutes(
  controllers: readonly Type[],
  config: ApplicationConfig,
  options?: { readonly whitelist?: boolean },
): Promise<object[]> {
  const formHandlers: object[] = [];
  const globalPipes = config.getGlobalPipes();
  globalPipes.forEach(keepTargets);
  for (const controller of controllers) {
    for (const [name, handler] of handlersOf(controller)) {
      const pipes = [controller, handler].flatMap(pipesOf);
      [...pipes, ...parameterPipesOf(controller, name)].forEach(keepTargets);

      const parameters = findParameters(controller.prototype as object, name);
      // Any handler of a view may answer `forward:`, and the target may have a `@Form`.
      const mayForwardUnread = renderTargetOf(handler) instanceof ViewRoute && !takes('BODY', controller, name);
      if (parameters || mayForwardUnread) formHandlers.push(handler);
      if (parameters) await warnOfBypassedPipes(parameters, [...globalPipes, ...pipes], options?.whitelist);
    }
  }
  return formHandlers;
}

/** Nest keeps the object out of the errors lest it be sent to the client. Ours never sends it, and needs its class. */
function keepTargets(pipe: object): void {
  keepErrorTargets(pipe, translateValidationErrors);
}

/** An application that has told its pipe to drop fields believes that no route binds them. */
async function warnOfBypassedPipes(
  { forms, handlerName }: FormParameters,
  pipes: readonly object[],
  whitelistByDefault: boolean | undefined,
): Promise<void> {
  for (const { name, type, schema, groups = [], whitelist = whitelistByDefault } of forms.map(
    (form) => form.definition,
  )) {
    if (!type || schema) continue;
    const dropped = pipes.map(fieldsDroppedBy);
    const warn = async (stricter: Partial<BindingRules>, lacking: string, advice: string): Promise<void> => {
      const fields = await withheldFields(type, { groups, whitelist }, stricter);
      if (fields.length === 0) return;
      new Logger('ThymeLikeModule').warn(
        `@Form('${name}') in ${handlerName} binds fields that have no ${lacking}: ${fields.join(', ')}. ` +
          `ValidationPipe drops them, but does not apply to @Form. ${advice}`,
      );
    };
    if (whitelist === undefined && dropped.some(({ unvalidated }) => unvalidated)) {
      const advice = 'Give the form { whitelist: true }, or the module forms: { whitelist: true }; false keeps them';
      await warn({ whitelist: true }, 'validator', advice);
    }
    if (dropped.some(({ unexposed }) => unexposed)) {
      await warn({ exposedOnly: true }, '@Expose', 'Put @Exclude() on the class, and @Expose() on the fields to bind');
    }
  }
}
