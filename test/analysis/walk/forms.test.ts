import { describe, expect, it } from 'vitest';
import { check, checkTypes, factsWith, findings, inputFor, render, typeNamed } from './typed-templates.js';

const form = (body: string): string => `<form th:object="\${form}">${body}</form>`;

describe("a form's field", () => {
  it.each([
    '<input th:field="*{title}" th:errorclass="bad"><input th:field="${form.title}"><input th:field="*{{title}}">',
    '<input th:field="*{grower.town}"><input th:field="*{lines[0].code}"><input th:field="*{notes[\'a b\']}">',
    '<input th:each="line, at : *{lines}" th:field="*{lines[__${at.index}__].code}"><input th:field="*{__${code}__}">',
    '<p th:errors="*{all}"></p><p th:errors="*{global}"></p><p th:errors="*{grower.*}"></p><p th:errors="*{ti*}"></p>',
    "<p th:if=\"${#fields.hasErrors('*') or #fields.hasErrors('lines[0].code') or #fields.hasErrors(code)}\"></p>",
    '<div th:object="*{grower}"><input th:field="*{town}"></div>',
  ])('passes in %s', async (body) => {
    expect(await findings({ page: form(body) })).toEqual([]);
  });

  it.each([
    ['<input th:field="*{titel}">', 'title'],
    ['<input th:field="${form.titel}">', 'title'],
    ['<input th:field="*{ntoes.__${code}__}">', 'notes'],
    ['<p th:errors="*{grower.twon}"></p>', 'town'],
    ['<p th:errors="*{growr.*}"></p>', 'grower'],
    ['<p th:firsterror="*{titel}"></p>', 'title'],
    ['<p th:text="${#fields.errors(\'titel\')}"></p>', 'title'],
    ['<input th:field="*{lines[__${plant.id}__].cod}">', 'code'],
    ['<input th:with="name=\'titel\'" th:field="*{__${name}__}">', 'title'],
  ])('is unknown in %s', async (body, meant) => {
    expect((await check({ page: form(body) })).findings).toMatchObject([
      { code: 'unknown-field', hint: expect.stringContaining(`Did you mean "${meant}"?`) },
    ]);
  });

  it('may be missing from a blank form, if the class that is bound has it', async () => {
    const renders = [render('page', 'Sparse'), render('saved', 'Shop', { forms: new Set(['form']) })];
    const page = form('<input th:field="*{grower.town}">\n<input th:field="*{colour}">');
    expect(await findings({ page }, renders)).toEqual(['page:2 unknown-field']);
  });

  it('needs its form from every handler', async () => {
    const page = form('<input th:field="*{title}">');
    expect(await findings({ page }, [render('page'), render('page', 'Nothing')])).toEqual(['page:1 possibly-null']);
  });

  it('is checked where code names it', async () => {
    const namedFields = ['lines[1].code', 'titel'].map((path, line) => ({
      path,
      form: typeNamed('PlantForm'),
      at: { file: 'src/shop.ts', line, column: 1 },
    }));
    const report = await checkTypes(await inputFor({ page: '' }, factsWith([], { namedFields })));
    expect(report.findings).toMatchObject([
      { code: 'unknown-field', file: 'src/shop.ts', line: 1, hint: 'Did you mean "title"?' },
    ]);
  });
});
