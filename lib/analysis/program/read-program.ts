import { matchesPattern } from '../../resources/name-pattern.js';
import { isNavigation } from '../../views/navigation/prefixes.js';
import type { Finding } from '../finding.js';
import type { WrittenOptions } from '../project/project.js';
import type { Spelling } from '../project/spelling.js';
import { joinPaths, patternsOfRoute, type Routes } from '../routes.js';
import { OptionsInCode, type DialectOutline } from './app-options.js';
import { Code } from './code/code.js';
import { Flow } from './code/flow.js';
import { textOf, textsOf } from './code/literals.js';
import { argumentOf, NO_FRAME } from './code/value.js';
import type { LoadedProgram } from './load-program.js';
import { namedFields } from './named-fields.js';
import { PlacesInCode } from './places-in-code.js';
import { findPrincipals } from './principals.js';
import type { ProgramFacts, Render } from './program-facts.js';
import { Answers } from './renders/answers.js';
import { callRenderings, strayRenderings } from './renders/call-renders.js';
import { renderingsOf, RequestModel, type Rendering } from './renders/handler-renders.js';
import { findHandlers } from './renders/handlers.js';
import { Interceptors } from './renders/interceptors.js';
import { layered, merged, Models, type Model } from './renders/models.js';
import { moduleRenderings, viewProviders } from './renders/module-renders.js';
import { Navigation, navigationFindings, urlOf } from './renders/navigation.js';
import { localValues, sharedValues } from './renders/shared-values.js';
import { findWrittenKeys } from './written-keys.js';

/** A selector in the option `fragment`, with the views that its handler may show. */
export interface FragmentOption {
  readonly selector: string;
  readonly views: readonly string[];
  readonly written: Spelling;
}

/** A view's name in code. */
export interface ViewMention {
  /** With `*` for each computed part. */
  readonly view: string;
  readonly written: Spelling;
  /** Whether it is a route's answer. Other renders may have an engine of their own. */
  readonly isRouted: boolean;
}

/** What the code says of the application, for the check of types and for the other checks. */
export interface AppFacts extends ProgramFacts, Routes {
  readonly code: Code;
  readonly usesPackage: boolean;
  readonly namedViews: readonly ViewMention[];
  /** The targets of redirects and forwards. */
  readonly namedUrls: readonly { readonly url: string; readonly written: Spelling }[];
  readonly fragmentOptions: readonly FragmentOption[];
  /** The keys that code gives to `getMessage` and its kin, with `*` for each computed part. */
  readonly messageKeys: readonly { readonly key: string; readonly written: Spelling }[];
  /** The names under which views are providers. */
  readonly viewTokens: readonly string[];
  readonly dialects: readonly DialectOutline[];
  /** Whether `providers` is surely all that is exposed. */
  readonly knowsProviders: boolean;
  /** Whether the option `types` has entries that cannot be seen. */
  readonly hidesTypes: boolean;
  readonly options: WrittenOptions;
  /** The slips that the code alone shows. */
  readonly findings: readonly Finding[];
  /** What could not be read. */
  readonly notes: readonly string[];
}

/** Finds all that renders each view, and with what. A text says why that cannot be done. `root` is the flag. */
export function readProgram(loaded: LoadedProgram, root?: string): AppFacts | string {
  const code = new Code(loaded);
  if (code.lacksOurTypes) return 'TypeScript cannot find the package nestjs-thymelike';
  const flow = new Flow(code);
  const models = new Models(flow);
  const answers = new Answers(models);
  const options = new OptionsInCode(models);
  const interceptors = new Interceptors(models);
  const handlers = findHandlers(models).map((handler) => {
    const request = new RequestModel(models, handler);
    const renderings = renderingsOf(answers, handler, request, interceptors.of(handler));
    return { handler, request, flash: request.flash, renderings };
  });
  const called = callRenderings(answers, options.mayBeOn('plainRender'), handlers);
  const shared = sharedValues(answers, options.list('sharedModels'));
  const providedViews = viewProviders(answers);
  for (const resolver of options.list('viewResolvers') ?? []) {
    if (flow.calleeName(resolver) === 'TemplateViewResolver') answers.addStaticVariables('*', argumentOf(resolver, 0));
  }
  const renderings = [
    ...handlers.flatMap((one) => one.renderings),
    ...called,
    ...moduleRenderings(code, options),
    ...shared.renderings,
    ...strayRenderings(answers),
  ];

  const navigation = new Navigation(handlers, renderings);
  const common = merged([localValues(models), shared.model]);
  const wholeModel = (rendering: Rendering, view: string): Model => {
    if (rendering.kind === 'engine') return rendering.model;
    const fixed = [...answers.staticVariables].flatMap(([pattern, model]) =>
      matchesPattern(view, pattern) ? model : [],
    );
    return layered(merged([...fixed, common, ...navigation.broughtTo(rendering)]), rendering.model);
  };

  const hasOwnTranslator = options.module?.members.has('viewNameTranslator') === true;
  const viewsOf = ({ view, paths = ['*'] }: Rendering): string[] => {
    const names =
      view !== undefined ? [view] : hasOwnTranslator ? ['*'] : paths.flatMap(patternsOfRoute).map(nameOfPath);
    const provided = (name: string) =>
      providedViews.filter(({ token }) => token === name || token.replace(/\.\w+$/, '') === name);
    const all = names.flatMap((name) => [name, ...provided(name).flatMap(({ views }) => views)]);
    return [...new Set(all)].filter((name) => !isNavigation(name));
  };
  const renders = renderings.flatMap((rendering) =>
    viewsOf(rendering).map((view): Render => {
      const { members, open } = wholeModel(rendering, view);
      const variables = new Map(
        [...members].map(([name, { values, optional, origin, keys }]) => [
          name,
          {
            types: [...new Set(values.map((value) => flow.typeOf(value)))],
            optional,
            origin,
            keys,
          },
        ]),
      );
      const fragments = rendering.fragments?.flatMap((value) => textOf(flow, value) ?? []);
      return {
        view,
        isNamed: rendering.view !== undefined,
        origin: rendering.origin,
        variables,
        open,
        forms: rendering.forms,
        ...(fragments && { fragments }),
      };
    }),
  );

  const dialects = options.dialects();
  const places = new PlacesInCode(models, options, root);
  const routes: Routes = {
    files: loaded.files,
    routes: [
      ...handlers.flatMap(({ handler: { paths, node } }) =>
        paths.map((path) => ({ path, at: code.rangeOf(node.name) })),
      ),
      ...options
        .viewControllers()
        .map(({ path, node }) => ({ path: joinPaths([''], [path])[0]!, at: code.rangeOf(node) })),
    ],
    staticFolders: places.staticFolders,
  };
  const firstArguments = (...methods: string[]) =>
    methods
      .flatMap((method) => code.methodCalls(method))
      .flatMap(({ call }) => argumentOf({ node: call, frame: NO_FRAME }, 0) ?? []);
  const globalPrefixes = firstArguments('setGlobalPrefix').flatMap((value) => textsOf(flow, value));
  return {
    ...routes,
    code,
    usesPackage: code.usesPackage,
    typescript: loaded.typescript,
    program: loaded.program,
    root: loaded.root,
    renders,
    providers: options.providers(),
    helpers: new Map(dialects.flatMap(({ helpers }) => [...helpers])),
    types: options.types(),
    namedFields: namedFields(
      models,
      handlers.map(({ request }) => request),
    ),
    writtenKeys: findWrittenKeys(models),
    principals: findPrincipals(flow, options),
    fragmentOptions: handlers.flatMap(({ renderings: own }) =>
      (own[0]?.fragments ?? []).flatMap((value) => {
        const selector = textOf(flow, value);
        return selector === undefined
          ? []
          : { selector, views: own.flatMap(viewsOf), written: code.spellingOf(value.node) };
      }),
    ),
    namedViews: renderings.flatMap(({ view, written, paths }) =>
      view !== undefined && written && !isNavigation(view)
        ? { view, written: code.spellingOf(written), isRouted: paths !== undefined }
        : [],
    ),
    namedUrls: renderings.flatMap(({ view, written }) =>
      view && written && isNavigation(view) ? { url: urlOf(view), written: code.spellingOf(written) } : [],
    ),
    messageKeys: firstArguments('getMessage', 'getMessageOrNull', 'getMessageList')
      .flatMap((value) => flow.sourcesOf(value))
      .flatMap((source) => textsOf(flow, source).map((key) => ({ key, written: code.spellingOf(source.node) }))),
    viewTokens: providedViews.map(({ token }) => token),
    dialects,
    knowsProviders: !options.entries('expose').open,
    hidesTypes: options.areFound && options.entries('types').open,
    options: places.options,
    findings: renderings.flatMap((one) =>
      one.view && isNavigation(one.view)
        ? navigationFindings(code, one, wholeModel(one, one.view), routes, globalPrefixes)
        : [],
    ),
    notes: [...places.notes.staticFolders, ...unresolvedImports(code)],
  };
}

function unresolvedImports(code: Code): string[] {
  const places = new Map(code.unresolved.toReversed().map((node) => [node.text, code.rangeOf(node)]));
  const listed = [...places].reverse().map(([name, { file, line }]) => `"${name}" (${file}:${line})`);
  return listed.length > 0
    ? [`What comes from these imports is not checked, as TypeScript finds no types for them: ${listed.join(', ')}.`]
    : [];
}

/** As `ViewNameTranslator` names it. */
function nameOfPath(path: string): string {
  return path.replace(/\.[^./]*$/, '') || 'index';
}
