import { describe, expect, it } from 'vitest';
import { spel } from '../values/evaluate.js';

const model = {
  herbs: ['sage', 'dill', 'sage'],
  tags: new Set(['a', 'A']),
  jars: { sage: 2, dill: 0 },
  quote: `<a href="x">l'é</a>&`,
  nothing: null,
  collator: new Intl.Collator('de'),
};

describe('helpers', () => {
  it.each([
    ["#strings.abbreviate('coriander', 7)", 'cori...'],
    ["#strings.abbreviate('a🌿🌿🌿', 5)", 'a...'],
    ["#strings.defaultString('  ', 'none')", 'none'],
    ["#strings.substringAfter('a-b-c', '-') + #strings.substringBefore('a', '-')", 'b-cnull'],
    ["#strings.capitalizeWords('wild  thyme') + #strings.capitalize('ßa')", 'Wild  Thymeßa'],
    ["#strings.multipleReplace('abc', {'a', 'b'}, {'b', '$'})", '$$c'],
    ["#strings.arraySplit('a, b;;c', ',; ')", '[a, b, c]'],
    ["#strings.listJoin({1, null}, '+')", '1+null'],
    ['#strings.listLength(herbs)', '[4, 4, 4]'],
    ['#strings.setToUpperCase(tags)', '[A]'],
    ['#strings.arrayTrim({null}).toString() + #strings.concat(nothing)', '[null]'],
    ['#strings.escapeXml(quote)', '&lt;a href=&quot;x&quot;&gt;l&#39;é&lt;/a&gt;&amp;'],
    ['#strings.escapeJavaScript(quote)', String.raw`<a href=\"x\">l\'\xE9<\/a>\x26`],
    ['#strings.escapeJava(quote)', String.raw`<a href=\"x\">l'\u00E9</a>&`],
    ["#strings.randomAlphanumeric(12) matches '[0-9A-Z]{12}'", 'true'],
    ['{#lists.sort(herbs), herbs}', '[[dill, sage, sage], [sage, dill, sage]]'],
    ['#lists.sort({10, 9, 1.5})', '[1.5, 9, 10]'],
    ["#lists.sort({'z', 'ä'}, collator)", '[ä, z]'],
    ["#lists.contains('a, b', 'b') and #lists.isEmpty(nothing)", 'true'],
    ['#lists.containsAll({{1}, {2}, 3}, {3, {2}})', 'true'],
    ['#sets.toSet(herbs)', '[sage, dill]'],
    ["#arrays.toIntegerArray({'1', 2.9, null})", '[1, 2, null]'],
    ["#maps.containsAllKeys(jars, {'sage', 'dill'}) and !#maps.containsKey(jars, 'toString')", 'true'],
    ['#maps.containsAllValues(jars, {0, 1})', 'false'],
    ["#objects.listNullSafe({1, null}, '-')", '[1, -]'],
    ["{#bools.listOr({0, 'no'}), #bools.setAnd(tags), #bools.arrayIsTrue({1, 0})}", '[false, true, [true, false]]'],
    ["#aggregates.sum({0.1, 0.7, '1.25', 2})", '4.05'],
    ['#aggregates.avg({1, 1, 2})', '1.3333333333'],
    ['#aggregates.avg({}) == null', 'true'],
    ["#ids.next('a') + #ids.seq('a') + #ids.seq('b') + #ids.seq('a') + #ids.prev('a')", 'a1a1b1a2a2'],
    ["#uris.escapeQueryParam('a+b=é/')", 'a%2Bb%3D%C3%A9/'],
    ["#uris.escapePath('€/é', 'ISO-8859-15')", '%A4/%E9'],
    ["#uris.unescapeQueryParam('a+%E9', 'ISO-8859-1') + #uris.unescapePath('+')", 'a é+'],
  ])('%s is %s', async (expression, expected) => {
    expect(await spel(expression, model)).toBe(expected);
    expect(await spel(expression.replace(/ matches .*/, ' != null'), model, { trusted: false })).toBe(expected);
  });

  it.each([
    ["#strings.contains(nothing, 'a')", /#strings\.contains\(\): expected a text, not null/],
    ["#strings.abbreviate('abcd', 2)", /expected a number of at least 3, not 2/],
    ["#strings.replace('a')", /expected 3 arguments, not 1/],
    ["#strings.shout('a')", /no method shout\(\)/],
    ['#lists.size(nothing)', /#lists\.size\(\): expected a list, not null/],
    ['#lists.sort(herbs, jars)', /expected an Intl\.Collator/],
    ['#aggregates.sum(herbs)', /expected a number, not a string/],
    ["#ids.prev('a')", /has not been numbered/],
    ["#uris.unescapePath('%zz')", /hexadecimal/],
    ["#uris.escapePath('a', 'runes')", /not "runes"/],
  ])('%s is an error', async (expression, message) => {
    await expect(spel(expression, model)).rejects.toThrow(message);
  });

  it("changes case by the render's locale", async () => {
    expect(await spel("#strings.toUpperCase('i')", {}, { locale: 'tr' })).toBe('İ');
  });
});

describe('#url', () => {
  const web = { path: '/shop/herbs', query: 'q=a+b%21&page=2&tag=x&p%61ge=9' };

  it.each([
    ['#url', '/shop/herbs?q=a+b%21&page=2&tag=x&p%61ge=9'],
    ['#url.path', '/shop/herbs'],
    ["#url.with('page', 3)", '/shop/herbs?q=a+b%21&page=3&tag=x'],
    ["#url.with('page', null, 'a&b', {'1=', 2})", '/shop/herbs?q=a+b%21&tag=x&a%26b=1%3D&a%26b=2'],
    ["#url.without('q', 'page', 'tag')", '/shop/herbs'],
  ])('%s is %s', async (expression, expected) => {
    expect(await spel(expression, {}, { web })).toBe(expected);
  });

  it.each(['//example.test/a', '/\\example.test/a'])('does not turn the path %s into another host', async (path) => {
    expect(await spel("#url.with('p', 1)", {}, { web: { path } })).toBe('/example.test/a?p=1');
  });

  it('gives a relative link without a request', async () => {
    expect(await spel("#url.with('p', 1)")).toBe('?p=1');
  });
});
