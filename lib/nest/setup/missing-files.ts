import type { Type } from '@nestjs/common';
import { resolve } from 'node:path';
import { Translations } from '../../i18n/locale-matcher.js';
import { Locale } from '../../i18n/locale.js';
import type { BundleSurvey } from '../../messages/message-types.js';
import { isFolder } from '../../resources/reading/folders.js';
import { isNavigation } from '../../views/navigation/prefixes.js';
import { View } from '../../views/view.js';
import { handlersOf, ViewRoute } from '../decorators/render-view.js';
import { renderTargetOf } from '../internals/nest-metadata.js';
import type { ThymeLikeOptions } from '../options.js';
import { defaultLocaleOf } from './check-options.js';
import type { TemplateFolders } from './template-folders.js';

// The default folders are optional, so an image that lacks them would boot as if it were whole.

const ADVICE = 'Copy the files with the build, or set the option root to the folder that holds them.';

/** @internal `isProvided` tells a view that is a provider, and so needs no template. */
export function missingTemplatesWarning(
  { templateResolvers, viewResolvers = [], viewControllers = {}, root = '.' }: ThymeLikeOptions,
  controllers: readonly Type[],
  isProvided: (name: string) => boolean,
): string | undefined {
  const folder = resolve(root, 'templates');
  if (templateResolvers || viewResolvers.length > 0 || isFolder(folder)) return undefined;
  const routes = new Map<string, unknown>();
  for (const controller of controllers) {
    for (const [name, handler] of handlersOf(controller)) {
      const route = renderTargetOf(handler);
      if (route instanceof ViewRoute) routes.set(`${controller.name}.${name}`, route.view);
    }
  }
  for (const [path, entry] of Object.entries(viewControllers)) {
    const { view, redirect, status } =
      typeof entry === 'object' ? entry : typeof entry === 'string' ? { view: entry } : { status: entry };
    if (view !== undefined || (redirect ?? status) === undefined) routes.set(`The route ${path}`, view);
  }
  const needsTemplate = (view: unknown) =>
    typeof view === 'string' ? !isNavigation(view) && !isProvided(view) : !(view instanceof View);
  const [needy] = [...routes].find(([, view]) => needsTemplate(view)) ?? [];
  return needy && `${needy} renders a view, but the folder ${folder} does not exist. ${ADVICE}`;
}

/** @internal */
export function missingBundlesWarning(
  options: ThymeLikeOptions,
  { locales, hasBase, paths, complete }: BundleSurvey,
  templates: TemplateFolders,
): string | undefined {
  if (!complete) return undefined;
  const tried = paths.length > 0 ? ` Looked for ${paths.map((path) => `${path}*`).join(', ')}.` : '';
  const page =
    options.messageResolvers || hasBase || locales.length > 0 ? undefined : templates.findPageThatNeedsBundle();
  if (page) return `${page} uses messages, but there is no bundle.${tried} ${ADVICE}`;

  const translations = new Translations([...locales, ...templates.locales]);
  const { language } = defaultLocaleOf(options);
  const missing = (options.locale?.supported ?? [])
    .map((supported) => Locale.of(supported))
    .filter((locale) => locale.language !== language && translations.serving(locale) !== locale);
  if (missing.length === 0) return undefined;
  return `No bundle has messages for ${missing.map(({ tag }) => tag).join(', ')}, which locale.supported lists.${tried} ${ADVICE}`;
}
