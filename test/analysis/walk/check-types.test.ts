import { describe, expect, it } from 'vitest';
import { check, checkTypes, factsWith, findings, inputFor, render } from './typed-templates.js';

const declare = (id: string, type: string): string => `<!--/*@thymesVar id="${id}" type="${type}"*/-->`;

describe('@thymesVar', () => {
  it('gives a view without a handler its types', async () => {
    const page = [
      declare('one', './shop-types.js#Plant | null') +
        declare('all', './shop-types.ts#Grower[]') +
        declare('n', 'number'),
      '<p th:text="${one?.title} + ${all[0].name} + ${n.toFixed(1)} + ${undeclared.thing}"></p>',
      '<p th:text="${one.id}"></p>',
      '<p th:text="${all[0].nmae}"></p>',
    ].join('\n');
    expect(await findings({ page }, [])).toEqual(['page:3 possibly-null', 'page:4 unknown-property']);
  });

  it("in a layout holds for its pages, and types a fragment's parameter", async () => {
    const templates = {
      page: '<main layout:decorate="~{layout}" layout:fragment="main" th:text="${nonce.length}"></main>',
      layout: `${declare('nonce', 'string')}<body><main layout:fragment="main"></main></body>`,
      parts: `${declare('item', './shop-types.js#Plant')}<p th:fragment="card(item)" th:text="\${item.titel}"></p>`,
    };
    expect(await findings(templates)).toEqual(['parts:1 unknown-property']);
  });

  it('is ignored with a Java type', async () => {
    const page = `${declare('plant', 'com.shop.Plant')}${declare('all', 'java.util.List<Plant>')}\n<p th:text="\${plant.id} + \${all}"></p>`;
    expect(await findings({ page })).toEqual(['page:2 unknown-variable']);
  });

  it('reports a type that is not there, and nothing that follows from it', async () => {
    const page = `${declare('a', './shop-types.js#Plnat')}\n${declare('b', './gone.js#Plant')}<p th:text="\${a.x} + \${b.x}"></p>`;
    expect((await check({ page })).findings).toMatchObject([
      { code: 'unknown-type', line: 1, hint: 'Did you mean "Plant"?' },
      { code: 'unknown-type', line: 2, message: 'The project has no module "./gone.js"' },
    ]);
  });
});

describe('the report', () => {
  it('counts each expression once, and names the views that have no known model', async () => {
    const insert = '<p th:replace="~{parts :: all}"></p>';
    const templates = {
      page: `<p th:text="\${plant.id} + \${loose.a}"></p>${insert}${insert}`,
      parts: '<p th:fragment="all" th:text="${plant.title}"></p>',
      open: '<p th:text="${thing}"></p>',
      stray: '<p th:text="${thing}"></p>',
      fixed: '<p>Nothing to know</p>',
    };
    expect(await check(templates, [render('page'), render('open', 'Nothing', { open: true })])).toEqual({
      findings: [],
      expressions: 5,
      judged: 2,
      viewsWithoutModel: ['open', 'stray'],
    });
  });

  it('follows an edited fragment when it is run again on the same program', async () => {
    const facts = factsWith([render('page')]);
    const codesWith = async (name: string) => {
      const templates = { page: '<p th:replace="~{parts}"></p>', parts: `<p th:text="\${plant.${name}}"></p>` };
      return (await checkTypes(await inputFor(templates, facts))).findings.map(({ code }) => code);
    };
    expect([await codesWith('titel'), await codesWith('title')]).toEqual([['unknown-property'], []]);
  });
});
