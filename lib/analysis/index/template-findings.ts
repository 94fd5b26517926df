import { parseFieldPath } from '../../engine/binding/field-path.js';
import { Template } from '../../engine/parse/template.js';
import { followField, missingField } from '../expressions/fields.js';
import { finding, positionOf, rangeOf, type Finding } from '../finding.js';
import { withMeant } from '../project/spelling.js';
import type { TypedProject } from '../walk/typed-project.js';
import type { Page } from './pages.js';
import type { TemplateIndex } from './template-index.js';
import { findingsIn } from './verdicts.js';

/** What the parsers and the walks have found, and what follows for the fields that code names. */
export function templateFindings(index: TemplateIndex, project: TypedProject): Finding[] {
  return [
    ...index.pages.flatMap((page) => fileFindings(page, project)),
    ...findingsIn(index),
    ...namedFieldFindings(project),
  ];
}

function fileFindings({ template, file }: Page, project: TypedProject): Finding[] {
  if (template instanceof Template) {
    const mistakes = template.mistakes!.map(({ span, reason }) => finding('syntax', rangeOf(span), reason));
    return [...mistakes, ...project.declarationsIn(template).findings];
  }
  const { line = 1, column = 1, excerpt, reason, diagnosis } = template;
  const at = positionOf({ template: (template.line && template.template) || file.shownPath, line, column, excerpt });
  return [finding(diagnosis?.kind === 'unreadable' ? 'unreadable' : 'syntax', at, reason)];
}

/** One call may serve several forms, and is right if it fits one. */
function namedFieldFindings(project: TypedProject): Finding[] {
  const outcomes = (project.facts.program?.namedFields ?? []).map(({ path, form, at }) => ({
    at,
    key: `${at.file}:${at.line}:${at.column} ${path}`,
    missing: followField(project.read(form), parseFieldPath(path) ?? [], project.members).find(({ type }) => !type),
  }));
  const fitting = new Set(outcomes.filter(({ missing }) => !missing).map(({ key }) => key));
  return outcomes.flatMap(({ at, key, missing }) => {
    if (!missing || fitting.has(key)) return [];
    const { code, message, meant } = missingField(missing);
    return withMeant(finding(code, at, message), meant, undefined);
  });
}
