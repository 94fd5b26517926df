import { describe, expect, it, vi } from 'vitest';
import { authenticationOf } from '../../../lib/engine/authentication.js';
import { engineFor, failureOf } from '../render.js';

const user = {
  id: 7,
  username: 'ana',
  hash: 'secret',
  roles: ['EDITOR'],
  permissions: ['herb:edit,view', 'Bed:*', 'seed'],
};
const ana = authenticationOf(user);

function show(templates, authentication: any = ana, model = {}, { name = 'main', ...options }: any = {}) {
  return engineFor(templates, options).process(name, model, { authentication });
}
const isShown = async (attribute, ...rest) => (await show(`<p ${attribute}></p>`, ...rest)) === '<p></p>';

describe("a rule that reads the principal's properties", () => {
  it.each([
    ['!principal.blocked', true, false],
    ['!#authentication.principal.blocked', true, false],
    ['principal?.shop == #vars.shop', true, false],
    ['authentication.getPrincipal().shop == null', true, false],
    ['isAnonymous() or principal.id == 8', false, true],
    ["principal == 'anonymousUser'", false, true],
    ["principal.equals('anonymousUser')", false, true],
  ])('%s is %s for a user and %s for nobody', async (rule, forUser, forNobody) => {
    expect(await isShown(`sec:authorize="${rule}"`, ana)).toBe(forUser);
    expect(await isShown(`sec:authorize="${rule}"`, null)).toBe(forNobody);
  });

  it.each(['!principal.blokced', '!principal?.blokced', '#authentication.principal.blokced != true'])(
    'fails for the typo in %s',
    async (rule) => {
      const blocked = authenticationOf({ ...user, blocked: true });
      await expect(isShown(`sec:authorize="${rule}"`, blocked)).rejects.toThrow('Did you mean "blocked"?');
    },
  );
});

describe('the user of a request', () => {
  it.each([
    [{ username: 'a', roles: ['X', 'ROLE_Y'] }, 'a', ['ROLE_X', 'ROLE_Y']],
    [{ email: 'a@b', role: 'X', permissions: new Set(['read']) }, 'a@b', ['ROLE_X', 'read']],
    [{ id: 3, roles: [{ id: 1, name: 'X' }], authorities: [{ authority: 'y' }] }, '3', ['ROLE_X', 'y']],
    [{ login: 'l', userName: 'u', roles: [7, { role: 'X' }] }, 'u', ['ROLE_7', 'ROLE_X']],
    [{ name: 'n', login: 'l', permissions: [{ permission: 'p' }, { code: 'c' }] }, 'l', ['p', 'c']],
    [{ email: 'e', name: 'n' }, 'n', []],
    [{ id: 3, sub: 's' }, 's', []],
    ['bo', 'bo', []],
  ])('%j has a name and authorities', (given, name, authorities) => {
    expect({ ...authenticationOf(given) }).toEqual({ name, authorities, principal: given });
  });

  it.each([
    [authenticationOf({ roles: Promise.resolve([]) }), '"roles" is a promise'],
    [authenticationOf({ roles: [{ id: 1 }] }), '"roles" must hold texts'],
    [Promise.reject(new Error('later')).catch(() => ana), 'is a promise'],
    ['ana', 'must be an object'],
  ])('is an error if it cannot be read', async (given, reason) => {
    expect((await failureOf(show(`<p sec:authorize="!hasRole('X')"></p>`, given))).reason).toContain(reason);
  });

  it('is asked for once, and only by a template that needs it', async () => {
    const get = vi.fn<() => unknown>(() => null);
    const web = Object.defineProperty({}, 'authentication', { get });
    const engine = engineFor({ main: '<p></p>', menu: '<a shiro:guest></a><b sec:authorize="isAnonymous()"></b>' });
    await engine.process('main', {}, { web });
    expect(await engine.process('menu', {}, { web, authentication: ana })).toBe('');
    expect(get).not.toHaveBeenCalled();
    expect(await engine.process('menu', {}, { web })).toBe('<a></a><b></b>');
    expect(get).toHaveBeenCalledTimes(1);
  });
});

describe('sec:authorize', () => {
  it.each([
    ["hasRole('EDITOR')", true, false],
    ["${hasRole('ROLE_EDITOR')}", true, false],
    ["hasRole('editor') or hasRole('seed') or hasAuthority('EDITOR')", false, false],
    ["hasAnyRole('ADMIN', 'EDITOR') and hasAnyRole('ADMIN, EDITOR') and hasAnyRole({'EDITOR'})", true, false],
    ["hasAllRoles('ADMIN', 'EDITOR')", false, false],
    ["hasAuthority('herb:edit,view') && hasAnyAuthority('x', 'seed')", true, false],
    ["hasAllRoles('EDITOR') and hasAllAuthorities('seed', 'Bed:*') and !hasAllAuthorities('seed', 'x')", true, false],
    ["not hasRole('EDITOR')", false, true],
    ["hasRole('ANONYMOUS')", false, true],
    ['isAuthenticated() and authenticated and isAuthenticated and isFullyAuthenticated()', true, false],
    ['isAnonymous() and anonymous and !isRememberMe()', false, true],
    ['permitAll and permitAll() and !denyAll', true, true],
    ["authentication.name == 'ana' and #authentication.principal.id == #vars.owner", true, false],
    ["getPrincipal() == 'anonymousUser'", false, true],
    ['principal.admin', false, false],
    ["authentication.authorities.?[authority.startsWith('Bed')].size() == 1", true, false],
    ["hasRole(#vars.role) and hasRole('__${role}__')", true, false],
    ['@rules.owns(principal, #vars.owner)', true, false],
    ['!hasRole(#vars.misspelt)', false, false],
    ["!hasRole('')", false, false],
  ])('judges %s', async (rule, forAna, forNobody) => {
    const rest = [{ owner: 7, role: 'EDITOR' }, { expose: { rules: { owns: ({ id }, owner) => id === owner } } }];
    const inHelper = `th:if="\${#authorization.expression('${rule.replaceAll("'", "''")}')}"`;
    const spellings = ['sec:authorize', 'sec:authorize-expr', 'data-sec-authorize'].map((name) => `${name}="${rule}"`);
    for (const attribute of rule.includes('__') ? spellings : [...spellings, inHelper]) {
      expect([await isShown(attribute, ana, ...rest), await isShown(attribute, null, ...rest)]).toEqual([
        forAna,
        forNobody,
      ]);
    }
  });

  it('tells a remembered user from one who has just signed in', async () => {
    const main =
      '<a sec:authorize="isRememberMe()"/><b sec:authorize="fullyAuthenticated"/><i shiro:user/><u shiro:authenticated/><s shiro:notAuthenticated/>';
    expect(await show(main, { name: 'a', rememberMe: true })).toBe('<a/><i/><s/>');
    expect(await show(main, { name: 'a' })).toBe('<b/><i/><u/>');
    expect(await show(main, { name: 'a', authenticated: false })).toBe('<s/>');
  });

  it.each([
    ['sec:authorize="!hasRol(\'A\')"', 'Did you mean "hasRole"'],
    ['sec:authorize="!authenticatd"', 'Did you mean "authenticated"'],
    ['sec:authorize="permitAll or banned"', '#vars.banned'],
    ['sec:authorize="!#banned"', '#vars.banned'],
    ['sec:authorize="!hasRole"', 'takes one argument'],
    ["sec:authorize=\"hasRole('A', 'B')\"", 'takes one argument'],
    ['sec:authorize="\'ADMIN\'"', 'true or false'],
    ['sec:authorize="__${rule}__"', 'has no'],
    ['sec:authentication="principal.getName()"', "a property's path"],
    ['sec:authorise="permitAll"', 'Did you mean "authorize"'],
    ['data-sec-authorise="permitAll"', 'Did you mean "authorize"'],
    ['sec:hasRole="A"', 'There is no attribute sec:hasRole'],
    ['shiro:hasAnyRole="A"', 'Did you mean "hasAnyRoles"'],
    ['data-shiro-has-role="A"', 'Did you mean "hasRole"'],
    ['shiro:lacksRole=""', 'names no role'],
  ])('fails for %s', async (attribute, reason) => {
    const error = await failureOf(show(`\n<p ${attribute}></p>`, ana, { rule: 'true' }));
    expect([error.reason, error.line]).toEqual([expect.stringContaining(reason), 2]);
  });

  it('fails for an element that it does not know', async () => {
    for (const name of ['sec:authorize', 'shiro:hasPermision'])
      expect((await failureOf(show(`<${name}>secret</${name}>`))).reason).toContain('There is no element');
  });

  it('hides what it cannot judge, and says so', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    for (const rule of [
      '',
      '-url="/admin"',
      '-acl="${a} :: 1"',
      `="!hasPermission(1, 'x')"`,
      `="!hasIpAddress('::1')"`,
    ])
      expect(await show(`<p sec:authorize${rule}></p>`)).toBe('');
    expect(await show('<p sec:authorize-url="/admin"></p>')).toBe('');
    expect(await show("[[${#authorization.url('/admin')}]]")).toBe('false');
    expect(warn).toHaveBeenCalledTimes(6);
    warn.mockRestore();
    expect(() => engineFor('').validateTemplate('a', '<p sec:authorize-url="/a"/>')).toThrow('cannot be judged');
  });

  it("asks the authentication's own hasPermission", async () => {
    const rule = `sec:authorize="hasPermission(#vars.herb, 'edit')"`;
    const owner = { name: 'a', hasPermission: (herb, action) => herb.mine && action === 'edit' };
    expect(await isShown(rule, owner, { herb: { mine: true } })).toBe(true);
    expect(await isShown(rule, owner, { herb: { mine: false } })).toBe(false);
    await failureOf(isShown(rule, { name: 'a', hasPermission: async () => true }));
  });

  describe.each([
    'sec:authorize="hasRole(\'EDITOR\')"',
    'sec:authorize="${hasRole(#vars.role)}"',
    'shiro:hasRole="EDITOR"',
  ])('%s', (rule) => {
    it.each([
      `<p th:replace="~{parts :: open}" ${rule}></p>`,
      `<p th:replace="\${name} :: open" ${rule}></p>`,
      `<p layout:replace="~{parts :: open}" ${rule}></p>`,
      `<p th:insert="~{parts :: open}" ${rule}></p>`,
      '<p th:include="~{parts :: closed}"></p>',
      '<p layout:include="~{parts :: closed}"></p>',
      '<html layout:decorate="~{base}"><p layout:fragment="slot" sec:authorize="permitAll">secret</p></html>',
      '<html layout:decorate="~{base}"><body sec:authorize="permitAll"></body></html>',
      `<html layout:decorate="~{parts}" ${rule}></html>`,
    ])('holds in %s', async (main) => {
      const parts = `<b th:fragment="open" th:if="\${name}">[[\${word}]]</b><i th:fragment="closed" th:remove="body" ${rule}>secret</i>`;
      const base = main.includes('slot')
        ? `<html><p layout:fragment="slot" ${rule}></p></html>`
        : `<html><body ${rule}>secret</body></html>`;
      const model = { name: 'parts', word: 'secret', role: 'EDITOR' };
      expect(await show({ main, parts, base }, ana, model)).toContain('secret');
      expect(await show({ main, parts, base }, null, model)).not.toContain('secret');
    });
  });

  it('holds for a part of the page that is rendered alone', async () => {
    const engine = engineFor(
      `<main sec:authorize="authenticated" th:if="\${no}"><shiro:hasRole name="EDITOR"><p><b id="a">a</b></p></shiro:hasRole><i>i</i></main><u>u</u>`,
    );
    const part = (authentication) => engine.process('main', {}, { authentication, selectors: ['#a', 'i', 'u'] });
    expect(await Promise.all([ana, { name: 'bo' }, null].map(part))).toEqual([
      '<b id="a">a</b><i>i</i><u>u</u>',
      '<i>i</i><u>u</u>',
      '<u>u</u>',
    ]);
  });

  it('comes before what it protects, but after the loop that it reads', async () => {
    expect(await show('<p th:each="n : ${admin.notes}" sec:authorize="hasRole(\'ADMIN\')"></p>')).toBe('');
    const loop = '<p sec:authorize="hasRole(#vars.role)" th:each="role : ${roles}" th:text="${role}"></p>';
    expect(await show(loop, ana, { roles: ['ADMIN', 'EDITOR'] })).toBe('<p>EDITOR</p>');
    expect(await show('<p th:switch="1"><a th:case="1" sec:authorize="denyAll"/><b th:case="*"/></p>')).toBe('<p></p>');
  });

  it('lets a computed rule ask, and do nothing else', async () => {
    const main = '[[${#authorization.expr(rule)}]]';
    expect(await show(main, ana, { rule: "authenticated and not hasAnyRole('A', 'B')" })).toBe('true');
    expect(await show(main, ana, { rule: "hasRole('A') or denyAll" })).toBe('false');
    for (const rule of ['@rules.run()', "principal.hash > 'a'", 'hasRole(#vars.x)', 'principal', 'hasRol(1)', null])
      await failureOf(show(main, ana, { rule }, { expose: { rules: { run: () => true } } }));
  });
});

describe('who is signed in', () => {
  it.each([
    ['<b sec:authentication="name">Bob</b>', '<b>ana</b>', '<b>anonymousUser</b>'],
    ['<b data-sec-authentication="principal.id">1</b>', '<b>7</b>', '<b></b>'],
    ['<b sec:authentication="principal.address.town">x</b>', '<b></b>', '<b></b>'],
    ['<b sec:authentication="principal"/>', '<b>ana</b>', '<b>anonymousUser</b>'],
    ['[[${#authentication}]] [[${#authentication.isAuthenticated()}]]', 'ana true', 'anonymousUser false'],
    ['[[${#authentication.getAuthorities()[0].authority}]]', 'ROLE_EDITOR', 'ROLE_ANONYMOUS'],
    ['<shiro:principal/>,<shiro:principal property="id">1</shiro:principal>', 'ana,7', ','],
    ['<b shiro:principal property="username" type="a.User">Bob</b>', '<b>ana</b>', '<b></b>'],
  ])('is shown by %s', async (main, forAna, forNobody) => {
    expect([await show(main), await show(main, null)]).toEqual([forAna, forNobody]);
  });

  it("has Spring's properties for a user who lacks them, and the user's own text", async () => {
    const main = ['.username', '.authorities', ''].map((path) => `<b sec:authentication="principal${path}"/>`).join('');
    const bo = authenticationOf({ login: 'bo', role: 'A', toString: () => 'Bo B.' });
    expect(await show(main, bo)).toBe('<b>bo</b><b>[ROLE_A]</b><b>Bo B.</b>');
  });

  it("has the application's own properties, escaped, and Spring's", async () => {
    class Token {
      #shop = '<north>';
      name = 'bo';
      authorities = new Set(['ROLE_A', 'b']);
      getShop() {
        return this.#shop;
      }
    }
    const main =
      '<b sec:authentication="shop"/><i sec:authentication="principal.authorities"/>[[${#authentication.principal.username}]]';
    expect(await show(main, new Token())).toBe('<b>&lt;north&gt;</b><i>[ROLE_A, b]</i>bo');
  });
});

describe('shiro:', () => {
  it.each([
    ['hasPermission', 'herb:view', true],
    ['hasPermission', 'HERB:edit:7', true],
    ['hasPermission', 'herb:delete', false],
    ['hasPermission', 'herb', false],
    ['hasPermission', 'herb:*', false],
    ['hasPermission', 'bed', true],
    ['hasPermission', 'seed:sow:3', true],
    ['hasPermission', "${'bed:' + id}", true],
    ['hasPermission', 'herb:edit:__${id}__', true],
    ['hasAllPermissions', 'herb:view, herb:delete', false],
    ['hasAnyPermissions', 'herb:delete, herb:view', true],
    ['hasAnyPermissions', "${ {'x', 'seed'} }", true],
    ['lacksPermission', 'herb:delete', true],
    ['lacksPermission', 'herb:delete, seed', false],
    ['lacksPermission', '${misspelt}', false],
    ['hasRole', 'EDITOR', true],
    ['hasAllRoles', 'EDITOR, ADMIN', false],
    ['hasAnyRoles', 'ADMIN,EDITOR', true],
    ['lacksRole', 'EDITOR', false],
  ])('%s="%s" is %s', async (name, value, holds) => {
    const main = `<p shiro:${name}="${value}"></p><shiro:${name} name="${value}">a</shiro:${name}>`;
    expect(await show(main, ana, { id: 3 })).toBe(holds ? '<p></p>a' : '');
    expect((await show(main, null, { id: 3 })) !== '').toBe(name.startsWith('lacks') && !value.includes('$'));
  });
});

describe('an untrusted template', () => {
  const run = (source) => engineFor('').processSource(source, {}, { authentication: ana });

  it('may ask for roles', async () => {
    const source = `<a sec:authorize="hasRole('EDITOR')"/><b shiro:hasPermission="seed"/>[[\${#authorization.expr('anonymous')}]]`;
    expect(await run(source)).toBe('<a/><b/>false');
  });

  it('may not call hasPermission', async () => {
    const authentication = { name: 'a', hasPermission: () => true };
    const rendering = engineFor('').processSource('<p sec:authorize="hasPermission(1)"/>', {}, { authentication });
    expect((await failureOf(rendering)).reason).toContain('may not call hasPermission');
  });

  it.each([
    '[[${#authentication.name}]]',
    '[[${#authorization.authentication.name}]]',
    `[[\${#authorization.expression('principal.id == 7')}]]`,
    '<p sec:authorize="principal.id == 7"/>',
    `<p sec:authorize="#root['authentication'].name == 'ana'"/>`,
    '<p sec:authentication="principal.hash"/>',
    '<shiro:principal property="hash"/>',
    '[[${#request.userPrincipal}]]',
    '[[${#request.remoteUser}]]',
  ])('reaches no principal by %s', async (source) => {
    expect((await failureOf(run(source))).reason).toContain('An untrusted template may not');
  });
});

describe("the application's own", () => {
  it('dialect or helper replaces the built-in one', async () => {
    const mark = { process: (element, { value }) => element.setText(value) };
    const dialects = [
      ...['sec', 'hx'].map((prefix) => ({ prefix, attributes: { authorize: mark } })),
      { prefix: 'shop', helpers: { request: () => ({ method: 'mine' }) } },
    ];
    const main = '<a sec:authorize="?" sec:x hx:get="?"></a>[[${#request.method}]]<b shiro:guest/>';
    expect(await show(main, ana, {}, { dialects })).toBe('<a sec:x hx:get="?">?</a>mine');
  });

  it.each([
    ['authentication', "[[${#authentication.name}]] [[${#authorization.expr('permitAll')}]]", 'mine true'],
    ['authorization', '[[${#authorization.name}]] [[${#authentication.name}]]', 'mine ana'],
  ])('helper #%s replaces just that helper', async (name, main, expected) => {
    const dialects = [{ prefix: 'shop', helpers: { [name]: () => ({ name: 'mine' }) } }];
    expect(await show(`${main}<p sec:authorize="denyAll"/>`, ana, {}, { dialects })).toBe(expected);
  });

  it('dialect takes the built-in helpers away too, and can replace shiro:', async () => {
    const dialects = ['sec', 'shiro'].map((prefix) => ({ prefix, attributes: {} }));
    expect(await show('<b shiro:guest></b>', ana, {}, { dialects })).toBe('<b shiro:guest></b>');
    const error = await failureOf(show('[[${#authentication.name}]]', ana, {}, { dialects }));
    expect(error.reason).toContain('There is no helper');
  });

  it('attributes and XML namespaces stay', async () => {
    expect(await show('<p xmlns:sec="x" data-sec-id="3"></p>')).toBe('<p data-sec-id="3"></p>');
    const xml = '<sec:key xmlns:sec="urn:keys" sec:id="3" hx:get="a"/>';
    expect(await show(xml, ana, {}, { mode: 'XML' })).toBe(xml);
  });
});
