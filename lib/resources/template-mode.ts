export const TEMPLATE_MODES = ['HTML', 'XML', 'TEXT', 'JAVASCRIPT', 'CSS', 'RAW'] as const;

/** How a template is parsed and its output escaped. */
export type TemplateMode = (typeof TEMPLATE_MODES)[number];

/** The extensions that Thymeleaf knows. The first of each mode is its usual one. */
const MODES_BY_EXTENSION = new Map<string, TemplateMode>([
  ['.html', 'HTML'],
  ['.htm', 'HTML'],
  ['.xhtml', 'HTML'],
  ['.xml', 'XML'],
  ['.rss', 'XML'],
  ['.atom', 'XML'],
  ['.txt', 'TEXT'],
  ['.js', 'JAVASCRIPT'],
  ['.json', 'JAVASCRIPT'],
  ['.css', 'CSS'],
]);

/** The mode that a name's extension stands for, if it is a known one. */
export function modeOfExtension(name: string): TemplateMode | undefined {
  const dot = name.lastIndexOf('.');
  return dot < 0 ? undefined : MODES_BY_EXTENSION.get(name.slice(dot).toLowerCase());
}

export function usualExtension(mode: TemplateMode | undefined): string {
  return [...MODES_BY_EXTENSION].find(([, known]) => known === mode)?.[0] ?? '.html';
}
