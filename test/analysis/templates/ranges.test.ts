import { describe, expect, it } from 'vitest';
import type { Finding } from '../../../lib/analysis/finding.js';
import { check } from '../walk/typed-templates.js';

const offsetIn = (text: string, line: number, column: number): number =>
  text
    .split(/(?<=\n)/)
    .slice(0, line - 1)
    .join('').length +
  column -
  1;

type Range = Pick<Finding, 'line' | 'column' | 'endLine' | 'endColumn'>;
const ends = (text: string, at: Range) => [
  offsetIn(text, at.line, at.column),
  offsetIn(text, at.endLine, at.endColumn),
];

const OTHERS = {
  parts: '<p th:fragment="card(title)"></p><p th:fragment="note" th:text="${label}"></p>',
  'i18n/messages.properties': 'hello=Hello',
};

async function underlined(page: string): Promise<string[]> {
  const { findings } = await check({ page, ...OTHERS });
  return findings.map((found) => `${found.code} ${page.slice(...ends(page, found))}`).sort();
}

describe("a finding's range", () => {
  it.each([
    ['<p th:text="${plant.titel}">', 'unknown-property titel'],
    ['<p th:text="&#39;a &amp; b&#39; + ${plant.id &gt; 1 ? plant.titel : 1}">', 'unknown-property titel'],
    ['<p th:text="${plant.t&#105;tel}">', 'unknown-property t&#105;tel'],
    ['<p\r\n  th:with="a=1,\r\n b=${plant\r\n  .titel}">', 'unknown-property titel'],
    ['<p th:text="${plants[__${plant.id}__].titel}">', 'unknown-property titel'],
    ['<p th:text="${plants[__${plant.di}__].title}">', 'unknown-property di'],
    ['<p th:with="a=\'titel\'" th:text="${plant.__${a}__}">', 'unknown-property __${a}__'],
    ['<!--/* gone */--><!--/*/ <p th:text="${plnat}"> /*/-->', 'unknown-variable plnat'],
    ['<script th:inline="javascript">f("\\u0041", /*[[${plant.titel}]]*/ 1)</script>', 'unknown-property titel'],
    ['<a th:onclick="go(&quot;a&quot;, [[${plant.titel}]])">', 'unknown-property titel'],
    ['<!--[if IE]><p th:text="${plant.titel}"><![endif]-->', 'unknown-property titel'],
    ['<p th:attr="a=${plant.title},b=${plant.title.lenght}">', 'unknown-property lenght'],
    ['<input th:field="${form.lines[0].cdoe}">', 'unknown-field cdoe'],
    ['<p th:text="${plant.id * plant.aliases?.size()}">', 'possibly-null plant.aliases?.size()'],
    ['<p th:text="${#numbers.sequence(1, plants)}">', 'wrong-arguments plants'],
    ['<p th:text="${plant.id plant.title}">', 'syntax plant'],
    ['<p th:replace="parts :: crad(1)">', 'missing-fragment crad'],
    ['<p sec:authorize="hasRole(\'A\') and #vars.plnat != null">', 'unknown-variable plnat'],
  ])('in %j is %s', async (page, expected) => {
    expect(await underlined(page)).toEqual([expected]);
  });
});

describe('a half-typed text', () => {
  const [before, after] = ['<i th:text="${plnat}"></i>\n', '\n<b th:text="${plant.titel}"></b>'];

  it.each([
    '<p th:text="${plant.',
    '<p th:text="${plant.}"',
    '<p th:text="${plant.">',
    '<p th:each="one : ${plants">[[${one.id}]]</p>',
    '<p th:text="${#strings.abbreviate(plant.title, "></p>',
    '<p th:text="|a ${plant.id"></p>',
    '<p>[[${plant.}]]</p>',
  ])('such as %s hides no other finding', async (broken) => {
    const found = await underlined(before + broken + after);
    expect(found.filter((one) => !one.startsWith('syntax'))).toEqual([
      'unknown-property titel',
      'unknown-variable plnat',
    ]);
    expect(found.length).toBeGreaterThan(2);
  });
});

describe('a fix', () => {
  it.each([
    ['[[${plant.titel}]]', '[[${plant.title}]]'],
    ['[[${plant.getTitel()}]]', '[[${plant.getTitle()}]]'],
    ['[[${maybe.title}]]', '[[${maybe?.title}]]'],
    ['[[${#strngs.trim(code)}]]', '[[${#strings.trim(code)}]]'],
    ['[[${@nursry.id}]]', '[[${@nursery.id}]]'],
    ["[[${order.state == 'opne'}]]", "[[${order.state == 'open'}]]"],
    ['[[${shout}]]', '[[${shout()}]]'],
    ['<p th:if="plant.isHardy">', '<p th:if="${plant.isHardy}">'],
    ['<p th:remove="al">', '<p th:remove="all">'],
    ['<p th:replace="~{parts :: card(titel=1)}">', '<p th:replace="~{parts :: card(title=1)}">'],
    ['<p th:replace="~{parts :: note(lable=1)}">', '<p th:replace="~{parts :: note(label=1)}">'],
  ])('makes %s into %s', async (page, expected) => {
    const { findings } = await check({ page, ...OTHERS });
    const [edit] = findings.find(({ file }) => file.endsWith('page.html'))!.fixes![0]!.edits;
    const [start, end] = ends(page, edit!);
    expect(page.slice(0, start) + edit!.text + page.slice(end)).toBe(expected);
  });

  it('is not offered for a name that a caller has spliced in', async () => {
    const { findings } = await check({ page: '<p th:with="a=\'titel\'" th:text="${plant.__${a}__}">' });
    expect(findings).toEqual([expect.not.objectContaining({ fixes: expect.anything() })]);
  });
});
