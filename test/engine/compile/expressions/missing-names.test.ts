import { describe, expect, it } from 'vitest';
import { failureOf, render } from '../../render.js';

class Shelf {
  get label() {
    return undefined;
  }
  getRoom() {
    return null;
  }
}

const model = () => ({
  book: { title: 'Dill', subtitle: undefined, author: { name: 'Iria' }, editor: null },
  books: [{ title: 'Sage' }],
  errors: [],
  prices: new Map([['euro', null]]),
  shelf: new Shelf(),
  nothing: undefined,
});

const reasonOf = async (source: string, options = {}) => (await failureOf(render(source, model(), options))).reason;

describe.each([true, false])('strict, when trusted is %s', (trusted) => {
  const strictly = (source: string) =>
    [
      { [trusted ? 'main' : 'db:main']: source },
      model(),
      { strict: true, name: trusted ? 'main' : 'db:main' },
    ] as const;

  it.each([
    ['[[${book.titel}]]', '"book" has no property "titel". Did you mean "title"?'],
    ['[[${book?.titel}]]', '"book" has no property "titel". Did you mean "title"?'],
    ['[[${book.getTitel()}]]', '"book" has no property "titel". Did you mean "title"?'],
    ['[[${boook}]]', 'There is no variable "boook". Did you mean "book"?'],
    ['[[${isbn}]]', `There is no variable "isbn". If it is optional, add ?: '' or test it with th:if`],
    ['[[${books.lenght}]]', '"books" has no property "lenght". Did you mean "length"?'],
    ['[[${shelf.lable}]]', '"shelf" has no property "lable". Did you mean "label"?'],
    ['[[${prices.eur}]]', '"prices" has no property "eur". Did you mean "euro"?'],
    ['[[${books.![titel]}]]', '"#this" has no property "titel". Did you mean "title"?'],
    ['<p th:each="b, s : ${books}">[[${s.indx}]]</p>', '"s" has no property "indx". Did you mean "index"?'],
    ['[[${#gone}]]', 'There is no helper #gone'],
    ['[[${nothing ?: boook}]]', 'There is no variable "boook". Did you mean "book"?'],
    ['<p th:each="item : ${books}">[[${itme}]]</p>', 'There is no variable "itme". Did you mean "item"?'],
    ['<p th:object="${book}">[[*{titel}]]</p>', '"#object" has no property "titel". Did you mean "title"?'],
    ['<p th:if="${book.titel > 1}"/>', '"book" has no property "titel". Did you mean "title"?'],
  ])('refuses %s', async (source, reason) => {
    expect((await failureOf(render(...strictly(source)))).reason).toBe(reason);
  });

  it.each([
    '[[${nothing}]][[${book.subtitle}]][[${book.editor}]][[${shelf.label}]][[${prices.euro}]][[${errors.first}]]',
    '<p th:if="${gone} or ${#gone}"/><th:block th:checked="${gone}"/><p th:unless="${!book.gone and not gone}"/><p th:if="${gone} or ${book.gone}"/>',
    "[[${gone ?: ''}]][[${book.gone} ?: '']][[${gone ?: book.gone ?: ''}]]<p th:if=\"${gone ?: book.gone}\"/>",
    '[[${gone?.title}]][[${book.gone?.title}]][[${gone?.a?.b}]]<p th:if="${book?.gone}"/>',
    "[[${gone == null ? '' : 1}]][[${null != book.gone} ? 1]][[${gone} != null ? 1]][[${gone ? 1 : ''}]]",
    "[[${book['gone']}]][[${prices[gone]}]][[${param.gone}]][[${books.?[gone].empty ? '' : 1}]]",
    "[[${#lists.isEmpty(gone) ? '' : 1}]][[${gone.orElse('')}]][[${gone.isPresent()} ? 1]]",
  ])('allows %s', async (source) => {
    expect(await render(...strictly(source))).toBe('');
  });
});

describe('a read through null', () => {
  it.each([
    [
      'book.editor.name',
      'Cannot read the property "name" of null: "book.editor" is null. Write ?.name if null is expected',
    ],
    [
      'book.auhtor.name',
      'Cannot read the property "name" of null: "book" has no property "auhtor". Did you mean "author"?',
    ],
    [
      'boook.title.trim()',
      'Cannot read the property "title" of null: there is no variable "boook". Did you mean "book"?',
    ],
    [
      'user.greet()',
      'Cannot call the method greet() on null: there is no variable "user". Write ?.greet() if null is expected',
    ],
    ['shelf.room[0]', 'Cannot read an index of null: "shelf.room" is null. Write ?.[…] if null is expected'],
    ['nothing.![a]', 'Cannot use the operator .![…] on null: "nothing" is null. Write ?.![…] if null is expected'],
    [
      "prices['euro'].net",
      'Cannot read the property "net" of null: "prices[\'euro\']" is null. Write ?.net if null is expected',
    ],
  ])('names what was null in %s', async (expression, reason) => {
    expect(await reasonOf(`[[\${${expression}}]]`)).toBe(reason);
  });

  it("says that JavaScript's globals are not there", async () => {
    expect(await reasonOf('[[${Math.max(1, 2)}]]')).toMatch(/no globals.*T\(Math\)/);
  });
});

describe('onMissingName', () => {
  it('hears of names that look misspelt, with their place, and the render goes on', async () => {
    const heard: unknown[] = [];
    const source = '[[${isbn}]][[${book.subtitle}]]<p th:if="${error}"/>\n [[${book.titel}]]<p th:if="${boook}"/>.';
    expect(await render(source, model(), { onMissingName: (miss) => heard.push(miss) })).toBe('\n .');
    expect(heard).toMatchObject([
      { name: 'titel', nearest: 'title', template: 'main', line: 2, column: 11 },
      { name: 'boook', nearest: 'book', line: 2, message: 'There is no variable "boook". Did you mean "book"?' },
    ]);
  });
});

describe("another language's spelling", () => {
  it.each([
    ['${a === 1}', 'write == in place of ==='],
    ['${a} !== 1', 'write != in place of !=='],
    ["${a ?? 'x'}", 'write ?: in place of ??'],
    ["${a} ?? 'x'", 'write ?: in place of ??'],
    ['${[1, 2]}', 'write a list as {1, 2}'],
    ["${['a', 'b'].includes(a)}", 'write a list as {1, 2}'],
    ['${a ?: []}', 'write a list as {1, 2}'],
    ['[1, 2]', 'write a list as ${ {1, 2} }'],
    ['${books.filter(b => b.new)}', 'list.?[price > 2]'],
    ['${books.map((b, i) => b.title)}', 'list.![name]'],
    ['${books.some(() => true)}', 'there are no functions'],
    ['${books.stream().map(b -> b.title)}', 'there are no functions'],
    ['${a} && ${b}', 'write "and" in place of &&'],
    ['${a} || ${b}', 'write "or" in place of ||'],
    ['${`Hello ${a}`}', 'in place of backticks'],
    ['${2 ** 3}', 'write ^ in place of **'],
    ['${a in books}', 'list.contains(x)'],
    ["${typeof a == 'string'}", 'instanceof T(String)'],
    ['${a | uppercase}', 'there are no pipes'],
    ['${a + ${b}}', 'needs no ${…} of its own'],
    ['${book!.title}', 'leave out the !'],
    ['${a = 1}', 'to compare, write =='],
    ["${'a === b' + }", 'expected a value'],
  ])('in %s gets the right one', async (expression, advice) => {
    expect(await reasonOf(`<p th:text="${expression}"/>`)).toContain(advice);
  });
});
