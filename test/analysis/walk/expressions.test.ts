import { describe, expect, it } from 'vitest';
import { TemplateEngine } from '../../../lib/engine/index.js';
import { BundleMessageResolver } from '../../../lib/messages/index.js';
import { MemoryTemplateResolver } from '../../../lib/resources/index.js';
import { enterProject } from '../../support/cli-project.js';
import { Money, Plant, Rank, shop, Size, Tree } from './shop-types.js';
import { check, markupOf } from './typed-templates.js';

const MESSAGES =
  'count={0, plural, one {# plant} other {# plants}}\non=On {0, date}\nnamed={title} for {id, number}\nodd={titel}';

async function findingsFor(source: string) {
  return (await check({ page: markupOf(source), 'i18n/messages.properties': MESSAGES })).findings;
}

function rendered(source: string): Promise<string> {
  const engine = new TemplateEngine({
    messageResolvers: [new BundleMessageResolver({ basenames: ['i18n/messages'] })],
    expose: { nursery: new Plant() },
    dialects: [{ prefix: '', helpers: { money: () => new Money() } }],
    types: { Size, Tree, Rank },
    templateResolvers: [new MemoryTemplateResolver({ templates: { page: markupOf(source) } })],
  });
  return engine.process('page', { ...shop });
}

const RIGHT = {
  "Java's and JavaScript's members": [
    '${plant.getTitle().toUpperCase().length()} + ${plant.title.length}',
    '${plant.height + plant.getHeight()} + ${plant.hardy} + ${plant.isHardy()} + ${plant.label} + ${plant.secret}',
    '${plant.fullName.length} + ${plant.title()} + ${plant.Title}',
    '${plants.size() + plants.size + plants.length} + ${plants.empty} + ${plants.isEmpty()}',
    '${plants.get(0).title} + ${plants.first.title} + ${plants.at(-1)?.id} + ${plants.subList(0, 1)[0].id}',
    "${plant.title.substring(0, 2)} + ${plant.tags.join(', ').trim()} + ${plant.tags.flat()[0].length}",
    '${plant.size.name()} + ${plant.size.name} + ${plant.size.toString()} + ${plant.class.simpleName}',
    "${plant.sown.year} + ${plant.sown.plusDays(1).toISOString()} + ${plant.sown.toLocaleDateString('de')}",
    '${plant.sown.dayOfWeek.value} + ${plant.added.month.name} + ${plant.added.year} + ${plant.added.isBefore(plant.sown)} + ${plant.id.toFixed(2)}',
    '${total.currency} + ${total.times(2).currency} + ${total.setScale(1)} + ${total > 1}',
    '${code.toLowerCase()} + ${markup.length()} + ${later.title} + ${deferred[0].title} + ${pair[1].title}',
    "${byName.sage.title} + ${byName['sage'].id} + ${byName.get('sage')?.id} + ${byName.size} + ${byName[basil]?.id}",
    '${bySize.SMALL.id} + ${bySize[plant.size].id} + ${bySize[LARGE].id} + ${counts.anything} + ${counts.keySet().size()}',
    "${loose.a.b} + ${blank.a} + ${param.q} + ${session.user} + ${_csrf?.token} + ${shout('a').length}",
    '${maybe.isPresent()} + ${maybe.orElse(plant).title} + ${plant.get().title}',
    "${plant.priceFor(2)} + ${plant.priceFor(plant.id, 'LARGE')} + ${@nursery.title} + ${#money.times(2)}",
    '${T(Size).Small} + ${T(com.shop.Size).values()[0].length()} + ${T(java.lang.Math).max(1, 2)}',
    "${{a: 1}.a} + ${{1, 2}.size()} + ${#vars.plant.id} + ${#ctx.getVariable('x')} + ${#locale.language}",
  ],
  helpers: [
    "${#strings.abbreviate(plant.title, 20).length()} + ${#strings.listJoin(plant.tags, ',')}",
    "${#numbers.formatDecimal(plant.price, 1, 'POINT', 2, 'COMMA')} + ${#numbers.formatCurrency(total)}",
    "${#dates.format(plant.grower?.since, 'yyyy')} + ${#temporals.format(plant.added, 'd MMM')}",
    '${#aggregates.sum(plants.![id])} + ${#aggregates.sum(plants.![price])} + ${#lists.sort(plant.tags)[0].length}',
    '${#lists.size(bag)} + ${#maps.size(counts)} + ${#lists.toList(unique)[0].id} + ${#objects.nullSafe(maybe, plant).id}',
    "${#calendars.createNow().time.time} + ${plant.title.charAt('2')}",
    "${#url.with('page', page.number)} + ${#ids.seq('a')} + ${#messages.msg('count', 2)}",
    '#{count(${plant.id})} + #{count(${plant.price})} + #{count(${total})} + #{on(${plant.added})} + #{named(${plant})}',
  ],
  'loops and locals': [
    '<p th:each="p, at : ${plants}" th:text="${p.id + at.index + at.current.id} + ${at.last}"></p>',
    '<p th:each="p : ${unique}" th:text="${p.id + pStat.count}"></p><p th:each="p : ${bag}" th:text="${p.id}"></p>',
    '<p th:each="e : ${byName}" th:text="${e.key.length + e.value.id + e.getValue().id}"></p>',
    '<p th:each="e : ${counts}" th:text="${e.key}"></p><p th:each="e : ${byName.entrySet()}" th:text="${e.value.id}"></p>',
    '<p th:each="p : ${bySize.values()}" th:text="${p.id}"></p><p th:each="p : ${plant}" th:text="${p.id}"></p>',
    '<p th:with="a=${plant.tags}, b=${a[0]}" th:text="${b.length}"></p>',
    '<p th:object="${plant}" th:text="*{title} + *{#root.id} + ${#object.id} + *{tags[0].length}"></p>',
    '${plants.?[id > 0].![title][0].length} + ${plants.^[id > 0]?.title} + ${byName.![value.id]}',
    '${plants.?[id > #vars.page.number]} + ${plant.tags.?[#this.length > 1]}',
    '<div th:remove="all" th:if="${plant}"><p th:text="${prototype.only}"></p></div>',
    '<p th:inline="none">[[${nothing}]]</p><p th:text="${plant.id}"><b th:text="${replaced}"></b></p>',
  ],
  narrowing: [
    '<div th:if="${maybe}" th:switch="${maybe.id}"><p th:case="1"></p></div>',
    '<div th:object="${order}" th:switch="*{state}"><p th:case="open"></p></div>',
    '<p th:unless="${plants.isEmpty()}" th:text="${#aggregates.sum(plants.![id]) * 2}"></p>',
    '<p th:each="p : ${plants}" th:text="${p.id / #aggregates.sum(plants.![id])}"></p>',
    '<p th:if="${#bools.isTrue(maybe != null)}" th:text="${maybe.id}"></p>',
    '<p th:with="n=${plant.aliases?.size() ?: 0}"><b th:if="${n > 0}" th:text="${plant.aliases[0]}"></b></p>',
    '<p th:if="${ {1, 2}.contains(maybe?.id) }" th:text="${maybe.title}"></p>',
    `<p th:if="\${byName.containsKey('sage')}" th:text="\${byName.get('sage').title}"></p>`,
    '<p th:each="key : ${byName.keySet()}" th:text="${byName.get(key).title}"></p>',
    '<p th:if="${T(StringUtils).isNotBlank(maybe?.title)}" th:text="${maybe.title.length()}"></p>',
    '<div th:remove="${maybe == null} ? all : none"><p th:text="${maybe.id}"></p></div>',
    '<div th:assert="${order.payer == null}"><p th:text="${order.due}"></p></div>',
    '${plant.grower?.name} + ${plant.grower?.address?.town}',
    '${plant.isHardy ? 0 : (plants.^[grower?.address != null] ? plants.^[grower?.address != null].grower.address.town : 0) + #lists.toList(plants.?[grower != null])[0].grower.name}',
    "${plant.hasGrower() ? plant.grower.name : ''}",
    '<p th:if="${plant.grower}" th:text="${plant.grower.name + plant.getGrower().name}"></p>',
    '<p th:if="${plant.grower?.address}" th:text="${plant.grower.address.town}"></p>',
    '<p th:unless="${maybe == null or maybe.grower == null}" th:text="${maybe.grower.name}"></p>',
    '<p th:if="${maybe} != null and ${maybe.id} > 1" th:text="${maybe.id}"></p>',
    '<p th:if="${not #strings.isEmpty(plant.grower?.name)}" th:text="${plant.grower.name}"></p>',
    '<p th:unless="${#lists.isEmpty(plant.aliases)}" th:text="${plant.aliases[0]} + ${#lists.size(plant.aliases)}"></p>',
    '<p th:if="${plant.aliases?.size() > 0}" th:text="${plant.aliases[0]}"></p>',
    '<p th:if="${maybe?.size == \'SMALL\'}" th:text="${maybe.id}"></p><p th:if="${maybe.isPresent()}" th:text="${maybe.get().id}"></p>',
    '<p th:with="g=${plant.grower}, has=${g != null}"><b th:if="${has}" th:text="${g.name + plant.grower.name}"></b></p>',
    '<p th:each="tag : ${maybe?.tags}" th:text="${maybe.id}"></p>',
    '<p th:text="${maybe == null} ? \'none\' : _"><b th:text="${maybe.id}"></b></p>',
    '<p th:remove="${maybe == null} ? all"><b th:text="${maybe.id}"></b></p>',
    '<p th:switch="${maybe != null}"><b th:case="true" th:text="${maybe.id}"></b></p>',
    '<p th:switch="${order.state}"><b th:case="open" th:text="${order.due}"></b><b th:case="*" th:text="${order.payer.name}"></b></p>',
    "${order.state == 'paid' ? order.payer.name : order.due.year} + ${order.state.equals('paid') ? order.payer.name : ''}",
    '<p th:if="${order.paidAt}" th:text="${order.payer.name}"></p><p th:text="${order.paidAt}"></p>',
    "${plants.?[grower != null].![grower.name]} + ${orders.?[state == 'paid'].![payer.name]}",
    '<p th:each="p : ${plants.?[grower != null]}" th:text="${p.grower.name}"></p>',
    '${(maybe ?: plant).id} + ${plant instanceof T(Tree) ? plant.girth : 0} + ${plant.girth ?: 0}',
    '<p th:if="${plant.grower}" th:object="${plant.grower}" th:text="*{name}"></p>',
    '<p th:if="${maybe}" th:replace="${maybe} ? ~{::part} : ~{}"></p><i th:remove="all"><b th:fragment="part" th:text="${maybe.id}"></b></i>',
  ],
  'code attributes': [
    `<p th:x-init="|go('\${#strings.escapeJavaScript(plant.title)}', \${#numbers.formatInteger(plant.id, 1)})|"></p>`,
    `<p th:x-data="|{ id: \${plant.id}, size: '\${plant.size}', name: \${#json.stringify(plant.title)} }|"></p>`,
    '<p th:x-data="${#json.stringify(page.number)}" th:x-init="${code}" th:data-title="|\'${plant.title}\'|"></p>',
  ],
  comparisons: [
    '<p th:if="${!plants or plants.empty}"></p>',
    '<p th:unless="${plant.aliases}"></p><p th:if="${plants}"></p>',
    "${plant.size == 'LARGE'} + ${plant.size == T(Size).Large} + ${plant.rank == 1} + ${plant.title != null}",
    "${plant.size.name() == 'Small'} + ${order.state.name() == 'open'} + ${plant.rank.ordinal()}",
    "${plant.price > 5} + (${plant.id} > '5') + ${plant.size != ''} + ${{'SMALL', 'TINY'}.contains(plant.size)}",
    "${plant.price == 0} + (${plant.id} == '1') + ${plant.sown > plant.added} + ${plant == maybe} + ${loose == 1}",
  ],
};

const WRONG: Record<string, [source: string, suggestion?: string][]> = {
  'unknown-variable': [
    ['${plnat.title}', 'plant'],
    ['<p th:if="${isAdmin}" th:text="${isAdmin}"></p>'],
    ['<p th:each="p : ${plants}"></p><p th:text="${p.id}"></p>'],
    ['<p th:object="${plnat}"><b th:text="*{title}"></b></p>', 'plant'],
    ['${plants[positon]}'],
    ['${#vars.plnat}', 'plant'],
    ["${shuot('a')}", 'shout'],
    ['<p th:each="p : ${plants}" th:replace="~{::part(${p})}"></p><b th:fragment="part(one)"></b>'],
  ],
  'unknown-property': [
    ['<p th:each="one : ${plant.children ?: {}}" th:text="${one.titel}"></p>', 'title'],
    ['${page.size}'],
    ['${plant.titel}', 'title'],
    ['${plant.heigth}', 'height'],
    ['${plant.girth}'],
    ['<p th:each="p : ${feed}" th:text="${p.titel}"></p>', 'title'],
    ['${#url.locales.![absolutUrl]}', 'absoluteUrl'],
    ['${_csrf.tokn}', 'token'],
    ['${#fields.detailedErrors().![mesage]}', 'message'],
    ["${plant['titel']}", 'title'],
    ['${plant.title.name}'],
    ['${plant.title.value}'],
    ['${plants.lenght}', 'length'],
    ['${plants.title}'],
    ['${later.titel}', 'title'],
    ['${deferred[0].titel}', 'title'],
    ['${byName.sage.titel}', 'title'],
    ['${bySize.SMAL}', 'SMALL'],
    ['${pair[0].title}'],
    ['${plants.subList(0, 5).first.titel}', 'title'],
    ['${plants.?[idd > 1]}', 'id'],
    ['${plants.![grower?.nmae]}', 'name'],
    ['${#lists.toList(unique)[0].titel}', 'title'],
    ['${#locale.langauge}', 'language'],
    ['${@nursery.titel}', 'title'],
    ['${#money.curency}', 'currency'],
    ['${T(Size).Smal}', 'Small'],
    ['${(maybe ?: plant).titel}', 'title'],
    ["${order.state == 'open' ? order.paidAt : ''}"],
    ['<p th:each="p : ${page}" th:text="${p.title}"></p>'],
    ['<p th:each="p, at : ${bag}" th:text="${at.current.titel}"></p>', 'title'],
    ['<p th:each="e : ${bySize}" th:text="${e.value.titel}"></p>', 'title'],
    ['<p th:unless="${plant.title != null}" th:text="${plant.titel}"></p>', 'title'],
    ['<a th:href="@{/p/{id}(id=${plant.di})}"></a>', 'id'],
    ['<a th:href="@{/p/__${plant.di}__}"></a>', 'id'],
    ['<a th:attr="data-a=${plant.id},data-b=${plant.di}"></a>', 'id'],
    ['<a th:onclick="go([[${plant.di}]])"></a>', 'id'],
    ['<a hx:get="@{/p(id=${plant.di})}"></a>', 'id'],
    ['<a data-th-classappend="|a ${plant.di}|"></a>', 'id'],
    ['<script th:inline="javascript">[# th:each="p : ${plants}"]go(/*[[${p.di}]]*/ 1);[/]</script>', 'id'],
    ['<!-- [(${plant.di})] -->', 'id'],
  ],
  'unknown-method': [
    ['${plants.sise()}', 'size'],
    ['${plant.title.toUppercase()}', 'toUpperCase'],
    ['${plant.getTitel()}', 'getTitle'],
    ['${plant.pricefor(1)}', 'priceFor'],
    ['${page.getNumbre()}', 'getNumber'],
    ['${plant.sown.plusDay(1)}', 'plusDays'],
    ['${@nursery.water()}'],
    ['${#money.tiems(1)}', 'times'],
    ['${#strings.trim(plant.title).lenght()}', 'length'],
  ],
  'possibly-null': [
    ['${plant.id * maybe?.id}'],
    ['${#aggregates.sum(plant.children.![id]) * 2}'],
    ['${maybe?.id} > 1'],
    ['${T(Math).max(1, maybe?.id)}'],
    ['${#strings.toUpperCase(maybe?.title).length()}'],
    ['${plants.^[id > 5].title}'],
    ["${byName.get('rue').title}"],
    ['${plant.grower.name}'],
    ['${plant.grower?.address.town}'],
    ['${maybe.fullName()}'],
    ['${plant.aliases[0]}'],
    ["${byName.get('rue').id}"],
    ['${plant.aliases.![length]}'],
    ['${#lists.size(plant.aliases)}'],
    ['${order.paidAt.year}'],
    ['${maybe != null or maybe.id > 0}'],
    ['<p th:if="${plant.isHardy}" th:text="${maybe.id}"></p>'],
    ['<p th:object="${maybe}" th:text="*{id}"></p>'],
    ['<p th:if="${maybe}"></p><p th:text="${maybe.id}"></p>'],
    ['<p th:if="${maybe}" th:insert="~{::part(${maybe.id})}"></p><b th:fragment="part(one)"></b>'],
  ],
  'unawaited-promise': [
    ['${plant.reviews.length}'],
    ['<p th:if="${plant.stock()}"></p>'],
    ['<p th:each="one : ${plant.reviews}" th:text="${one.stars}"></p>'],
  ],
  'constant-condition': [['<p th:unless="${plants}"></p>'], ["${unique} ? 'some' : 'none'"]],
  'uncalled-function': [['${shout}'], ['<p th:title="|a ${shout}|"></p>']],
  'data-in-code': [
    ['<p th:x-data="|{ name: \'${plant.title}\' }|"></p>'],
    ['<p th:x-data="${plant}"></p>'],
    ["<p th:attr=\"'@click'='go(' + ${plant.title} + ')'\"></p>"],
    ['<p th:data-on:click="|go(\'${loose}\')|"></p>'],
  ],
  'wrong-arguments': [
    ['${plants + 1}'],
    ['${plants[plant]}'],
    ['${order.state - 1}'],
    ['${T(Math).round(plants)}'],
    ['${plant.priceFor()}'],
    ['${page - 1}'],
    ["${plant.priceFor(1, 'LARGE', 3)}"],
    ['${plant.priceFor(plant.title)}'],
    ["${plant.priceFor(1, 'HUGE')}"],
    ['${plant.suits(plant)}'],
    ['${plant.title.substring()}'],
    ['${plants.get(plant)}'],
    ['${#strings.abbreviate(plant.title)}'],
    ['${#numbers.formatInteger(plant.tags, 1)}'],
    ["${#numbers.formatInteger(plant.id, 1, 'DOT')}"],
    ['${#numbers.formatCurrency(plant.sown)}'],
    ["${#dates.format(plant, 'yyyy')}"],
    ['${#aggregates.sum(plants)}'],
    ['#{count(${plants})}'],
    ['#{on(${plant.isHardy})}'],
    ["${#messages.msg('count', plant)}"],
    ['#{odd(${plant})}', 'title'],
  ],
  'impossible-comparison': [
    ["${plant.size == 'SMAL'}", 'SMALL'],
    ["${plant.size} != 'Small'", 'SMALL'],
    ["${plant.size.name() == 'HUGE'}"],
    ["${'HUGE'.equals(plant.size)}"],
    ["${plant.id == '1'}"],
    ["${plant.isHardy == 'true'}"],
    ["${plant.grower == 'Ann'}"],
    ['${plant.rank == 2}'],
    ['${plants > 0}'],
    ['${plant.sown < 5}'],
    ["${plant.id > 'many'}"],
    ["${plants.![size].contains('SMAL')}", 'SMALL'],
    ['${#lists.contains(plants, plant.id)}'],
    ['<p th:switch="${order.state}"><b th:case="\'lost\'"></b></p>'],
  ],
};

describe.each(Object.entries(RIGHT))('%s', (_, sources) => {
  it.each(sources)('passes %s, which renders', async (source) => {
    expect(await findingsFor(source)).toEqual([]);
    await expect(rendered(source)).resolves.toBeTypeOf('string');
  });
});

describe.each(Object.entries(WRONG))('%s', (code, cases) => {
  it.each(cases)('is found in %s', async (source, suggestion) => {
    const found = await findingsFor(source);
    expect(found.map((one) => one.code)).toEqual([code]);
    expect(/^Did you mean "(.*?)"/.exec(found[0]!.hint ?? '')?.[1]).toBe(suggestion);
  });
});

it.each([...WRONG['possibly-null']!, ...WRONG['unawaited-promise']!])('%s does fail to render', async (source) => {
  enterProject({ 'i18n/messages.properties': MESSAGES });
  await expect(rendered(source)).rejects.toThrow(/null|promise/i);
});

describe('a finding', () => {
  it('points at the name, and says whose type it is', async () => {
    expect(await findingsFor('<p th:with="a=${plant.title},\n  b=${plant.grower?.title}"></p>')).toMatchObject([
      {
        file: 'templates/page.html',
        line: 2,
        column: 21,
        message: 'plant.grower is Grower, which has no property "title"',
        hint: 'The type comes from ShopController.show (src/shop.ts:7).',
      },
    ]);
  });

  it.each([
    ['<p th:object="${plant}" th:text="${title}"></p>', 'write *{title}'],
    ['${plants.?[id > page.number]}', 'write #vars.page'],
  ])('says where the name in %s is to be had', async (source, advice) => {
    expect((await findingsFor(source))[0]?.hint).toContain(advice);
  });
});
