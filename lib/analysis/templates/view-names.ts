import { isMarkupMode, Template } from '../../engine/parse/template.js';
import { messageOf, TemplateError, TemplateNotFoundError } from '../../errors.js';
import { closest } from '../../options/did-you-mean.js';
import { parseFragmentName } from '../../views/templates/fragment-names.js';
import { finding, type Finding } from '../finding.js';
import type { AppFacts } from '../program/read-program.js';
import { misspelling, type Spelling } from '../project/spelling.js';
import type { TemplateFolders } from '../project/template-files.js';
import { fragmentHint } from '../walk/engine-errors.js';
import type { Outcome, TemplateLoader } from './template-loader.js';

/** The templates and fragments that code names in vain. */
export async function viewNameFindings(
  { namedViews, fragmentOptions, viewTokens }: AppFacts,
  { templates, others }: TemplateFolders,
  loader: TemplateLoader,
): Promise<Finding[]> {
  const renders = namedViews.filter(({ view, isRouted }) => isRouted && view !== '' && !view.includes('*'));
  const nameOf = (view: string): string => view.split('::')[0]!.trim();
  const names = new Set(templates.flatMap((file) => file.names));
  const wanted = [...renders.map(({ view }) => view), ...fragmentOptions.flatMap(({ views }) => views)].map(nameOf);
  await loader.load(new Set(wanted.filter((name) => !name.includes('*'))), undefined);
  const find = (view: string): Outcome => loader.peek(nameOf(view), undefined);
  const elsewhere = new Set([...viewTokens, ...[...others.values()].map((name) => name.replace(/\.\w+$/, ''))]);

  return [
    ...renders.flatMap(({ view, written }) => {
      const found = find(view);
      if (found instanceof Template)
        return view.includes('::') ? unmatched([found], () => parseFragmentName(view).selectors!, written) : [];
      // Another engine or a resolver of the app's own may have the view, so only a likely typo is reported.
      const isAbsent = found instanceof TemplateNotFoundError && !elsewhere.has(view) && !/\.\w+$/.test(view);
      const meant = isAbsent && closest(nameOf(view), names);
      return meant ? misspelling('missing-template', written, found.reason, nameOf(view), meant) : [];
    }),
    ...fragmentOptions.flatMap(({ selector, views, written }) => {
      const shown = views.filter((view) => !view.includes('::'));
      const found = shown.map(find).filter((template) => template instanceof Template);
      return shown.some((view) => view.includes('*')) ? [] : unmatched(found, () => [selector], written);
    }),
  ];
}

function unmatched(templates: readonly Template[], selectorsOf: () => readonly string[], written: Spelling): Finding[] {
  const [first] = templates.filter(({ mode }) => isMarkupMode(mode));
  if (!first) return [];
  try {
    return selectorsOf()
      .filter((selector) => !templates.some((template) => isMarkupMode(template.mode) && template.select([selector])))
      .map((selector) => {
        const message = `"${selector}" selects nothing in ${first.name}`;
        const { meant, advice } = fragmentHint(selector, [first]);
        const found = misspelling('missing-fragment', written, message, selector, meant);
        return { ...found, hint: found.hint ?? advice };
      });
  } catch (error) {
    return [finding('syntax', written.at, error instanceof TemplateError ? error.reason : messageOf(error))];
  }
}
