import { expect, it } from 'vitest';
import { check, factsWith, inputFor, render } from './typed-templates.js';

const LAYOUT = `<html><body th:with="shown=\${plant}">
<header><b th:text="\${plant.title}"></b><i th:text="\${tab}"></i></header>
<nav><p th:replace="~{parts :: name(\${shown})}"></p></nav>
<aside><p th:replace="~{:: extra} ?: ~{}"></p></aside>
<footer th:text="\${order.state}"></footer>
<main layout:fragment="main"></main></body></html>`;
const PARTS = '<p th:fragment="name(of)"><b th:text="${of.name}"></b></p>';
const page = (extra = '') => `<html layout:decorate="~{layout}"><p th:fragment="extra">${extra}</p></html>`;

const USUAL = Array.from({ length: 40 }, (_, index) => `usual${index + 10}`);
const templates = { layout: LAYOUT, parts: PARTS, ...Object.fromEntries(USUAL.map((name) => [name, page()])) };

it('does not walk a layout again for each page that gives it the same', async () => {
  const input = await inputFor(templates, factsWith(USUAL.map((name) => render(name))));
  const index = await input.index();
  const visits = index.visits(({ name }, { scope }) => name === 'title' && scope.stack[0]!.name.includes('usual'));
  expect(visits.map(({ scope }) => scope.stack[0]!.name)).toEqual(USUAL.map((name) => `templates/${name}.html`));
  expect(new Set(visits.map(({ value }) => value)).size).toBeLessThan(10);
});

it('still finds what only a later page has wrong, and blames that page', async () => {
  const renders = [...USUAL.map((name) => render(name)), render('worse', 'Sparse'), render('worst')];
  const { findings } = await check({ ...templates, worse: page(), worst: page('[[${shown.titel}]]') }, renders);
  expect(
    findings
      .map(({ file, message, insertedFrom }) => [file, message, insertedFrom?.at(-1)?.file])
      .sort((a, b) => (a.join() < b.join() ? -1 : 1)),
  ).toEqual([
    ['templates/layout.html', 'There is no variable "tab"', 'templates/usual10.html'],
    ['templates/layout.html', 'order is not in the model, and then order.state fails', 'templates/worse.html'],
    ['templates/layout.html', 'plant is Grower, which has no property "title"', 'templates/worse.html'],
    ['templates/parts.html', 'of is Plant, which has no property "name"', 'templates/usual10.html'],
    ['templates/worst.html', 'shown is Plant, which has no property "titel"', 'templates/layout.html'],
  ]);
});
