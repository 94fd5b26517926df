import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { COMMAND, Editor } from '../editor/client.js';
import { BASE, GERMAN, LIST, PAGE, PARTS, STUDIO } from '../editor/studio.js';
import { linkPackages } from '../support/cli-project.js';
import { folderWith } from '../support/files.js';

// These start the built command.

it.each([
  ['console.log("starting"); process.stdout.write("x"); process.exit(3)', 'it calls process.exit(3)'],
  [
    'setTimeout(() => { throw new Error("late") }); Promise.reject(new Error("lost")); await new Promise(() => {})',
    'it takes over',
  ],
])('a configuration module cannot end the server with %s', async (module, message) => {
  const editor = await Editor.start({ ...STUDIO, 'thymelike.config.js': module }, { node: [] });
  expect(await editor.offers(PAGE, '[[${pot.¦}]]')).toContain('title');
  await vi.waitFor(() => expect(editor.warnings).toEqual([expect.stringContaining(message)]), 30_000);
  expect(await editor.stop()).toBe(0);
});

it('the server ends when its editor is gone', async () => {
  const editor = await Editor.start(STUDIO, { node: [] });
  onTestFinished(() => editor.remove());
  await editor.offers(PAGE, '¦');
  editor.child!.stdin!.end();
  expect(await editor.ended).toBe(1);
});

it('memory stays flat over 10,000 edits', async () => {
  const folder = folderWith({
    'probe.cjs': `process.on('SIGUSR2', () => { gc(); require('fs').writeFileSync(__dirname + '/heap' + Date.now(), String(process.memoryUsage().heapUsed)); });`,
  });
  const editor = await Editor.start(STUDIO, { node: ['--expose-gc', '--require', join(folder, 'probe.cjs')] });
  const heaps = () =>
    readdirSync(folder)
      .filter((name) => name.startsWith('heap'))
      .map((name) => Number(readFileSync(join(folder, name), 'utf8')));
  for (let edit = 1; edit <= 10_000; edit++) {
    const file = [PAGE, PARTS, LIST][edit % 3];
    const added = `<p th:insert="~{t${edit}}" th:title="#{k${edit}(1)} + \${pot.fits('${edit}')} + \${pot.n${edit}¦}">`;
    if (edit % 100 === 0) editor.type(BASE, `${STUDIO[BASE]}k${edit}=A`);
    if (edit % 500 === 250) editor.type('src/new.ts', `export const edit = ${edit};`);
    await editor.ask(
      'completion',
      editor.type(
        file,
        STUDIO[file].replace(/(?=<\/(?:main|li)>)/, () => added),
      ),
    );
    if (edit !== 2001 && edit !== 9999) continue;
    editor.child!.kill('SIGUSR2');
    await vi.waitUntil(() => heaps().filter(Boolean).length === (edit === 2001 ? 1 : 2), 30_000);
  }
  const [early, late] = heaps();
  expect(late - early).toBeLessThan(early / 20);
  expect([editor.failures, await editor.stop()]).toEqual([[], 0]);
}, 600_000);

it('Neovim underlines, completes and renames', async () => {
  const folder = folderWith({
    ...STUDIO,
    'drive.lua': `
      local id = vim.lsp.start_client({ cmd = { '${process.execPath}', '${COMMAND}', 'lsp', '--stdio' }, root_dir = vim.fn.getcwd() })
      vim.lsp.buf_attach_client(0, id)
      vim.api.nvim_buf_set_lines(0, 1, 1, false, { '<p title="🏺" th:text="\${pot.titel}" th:alt="#{shelf.full}"></p>' })
      vim.wait(50000, function() return #vim.diagnostic.get(0) > 0 end)
      local found, line = vim.diagnostic.get(0)[1], vim.fn.getline(2)
      local function ask(method, word, more)
        vim.api.nvim_win_set_cursor(0, { 2, (line:find(word, 1, true)) })
        local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(), more)
        return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 50000)[id].result
      end
      local labels = vim.tbl_map(function(item) return item.label end, ask('completion', 'titel', {}).items)
      vim.lsp.util.apply_workspace_edit(ask('rename', 'shelf', { newName = 'shelf.packed' }), 'utf-16')
      vim.cmd('silent wall')
      io.stdout:write(vim.fn.json_encode({ underlined = line:sub(found.col + 1, found.end_col), labels = labels }))`,
  });
  linkPackages(folder);
  const flags = ['--headless', '-u', 'NONE', '-i', 'NONE', '-n', '-c', 'luafile drive.lua', '-c', 'qall!', PAGE];
  const { stdout, stderr } = await promisify(execFile)('nvim', flags, {
    cwd: folder,
    env: { ...process.env, XDG_CACHE_HOME: folder },
  });
  expect(stdout ? JSON.parse(stdout) : stderr).toEqual({
    underlined: 'titel',
    labels: expect.arrayContaining(['title', 'grams']),
  });
  const saved = (file: string) => readFileSync(join(folder, file), 'utf8');
  expect([saved(BASE), saved(GERMAN)]).toEqual([BASE, GERMAN].map((file) => STUDIO[file].replace('full', 'packed')));
  expect(saved(PAGE)).toContain('th:alt="#{shelf.packed}"');
});
