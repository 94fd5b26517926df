import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BundleEditor } from '../../../lib/analysis/edits/bundle-editor.js';
import { textOfFile } from '../../../lib/analysis/project/spelling.js';
import { readBundleText } from '../../../lib/messages/bundles/read-bundle.js';
import { folderWith } from '../../support/files.js';

function after(
  extension: string,
  content: string | Buffer,
  change: (editor: BundleEditor) => BundleEditor,
  more = {},
): string {
  const shownPath = `de.${extension}`;
  const file = {
    path: join(folderWith({ [shownPath]: content }), shownPath),
    locale: undefined,
    keyPrefix: '',
    reading: { syntax: 'standard' as const },
    ...more,
  };
  const text = readBundleText(file);
  const source = textOfFile('', text);
  const [edit] = change(new BundleEditor({ ...file, shownPath, text, entries: [], byKey: new Map() })).edits;
  return (
    text.slice(0, source.offsetOf(edit.line, edit.column)) +
    edit.text +
    text.slice(source.offsetOf(edit.endLine, edit.endColumn))
  );
}

it.each<[string, string | Buffer, string]>([
  ['properties', '', 'a.b=Grüße: #1\n'],
  ['properties', '# c\r\nx : ä', '# c\r\nx : ä\r\na.b : Grüße: #1'],
  ['properties', 'x=\\u00e4\n', 'x=\\u00e4\na.b=Gr\\u00fc\\u00dfe: #1\n'],
  ['properties', Buffer.from('x=ä\n', 'latin1'), 'x=ä\na.b=Gr\\u00fc\\u00dfe: #1\n'],
  ['properties', 'x=y\\\n', 'x=y\\\n\na.b=Grüße: #1\n'],
  ['json', '', '{\n  "a.b": "Grüße: #1"\n}\n'],
  ['json', '{}\n', '{\n  "a.b": "Grüße: #1"\n}\n'],
  ['json', '{"x":"y"}', '{"x":"y", "a.b": "Grüße: #1"}'],
  [
    'json',
    '{\r\n\t"a": {\r\n\t\t"x": "y" // c\r\n\t}\r\n}',
    '{\r\n\t"a": {\r\n\t\t"x": "y", // c\r\n\t\t"b": "Grüße: #1"\r\n\t}\r\n}',
  ],
  ['json', '{\n "a": "y",\n}', '{\n "a": "y",\n "a.b": "Grüße: #1",\n}'],
  ['yml', '# c', '# c\na.b: "Grüße: #1"\n'],
  ['yml', 'a:\n    x: y # c\n\n# d\nz: |\n  one\n', 'a:\n    x: y # c\n    b: "Grüße: #1"\n\n# d\nz: |\n  one\n'],
  ['yml', 'z: |\r\n  one\r\n', 'z: |\r\n  one\r\na.b: "Grüße: #1"\r\n'],
  ['yml', 'z:\n  - one\n# c\n', 'z:\n  - one\na.b: "Grüße: #1"\n# c\n'],
])('adds to %s %j', (extension, before, expected) => {
  expect(after(extension, before, (editor) => editor.add('a.b', 'Grüße: #1'))).toBe(expected);
});

it.each([
  ['properties', ' a.b : one \\\n  two\n#a.b\na.b=again', 'c', ' c : one \\\n  two\n#a.b\nc=again'],
  ['properties', 'a\\.b=1', 'c:d', 'c\\:d=1'],
  ['json', '{ "a" : { "b" : "\\u00e4" } }', 'a.c.d', '{ "a" : { "c.d" : "\\u00e4" } }'],
  ['json', '{\n  "a": {\n    "b": "\\u00e4"\n  },\n  "x": "y"\n}', 'c', '{\n  "x": "y",\n  "c": "\\u00e4"\n}'],
  [
    'json',
    '{\n  "a": {\n    "x": "y",\n    "b": {\n      "other": "z"\n    }\n  }\n}',
    'c',
    '{\n  "a": {\n    "x": "y"\n  },\n  "c": {\n    "other": "z"\n  }\n}',
  ],
  ['json', '{"a":{"b":"1","x":"2"}}', 'c', '{"a":{"x":"2"}, "c":"1"}'],
  ['yml', "a:\n  'b': one # c\n", 'a.c', "a:\n  'c': one # c\n"],
  [
    'yml',
    'a:\n  b: |\n    one\n    two\n  x: y\nc:\n    x: y\n',
    'c.d',
    'a:\n  x: y\nc:\n    x: y\n    d: |\n      one\n      two\n',
  ],
  ['yml', 'a:\n  b: one # why\n  x: y\n', 'c', 'a:\n  x: y\nc: one # why\n'],
  ['yml', 'a: { b: one, x: y }\n', 'a.c', 'a: { c: one, x: y }\n'],
])('renames a.b in %s %j to %s', (extension, before, key, expected) => {
  expect(after(extension, before, (editor) => editor.rename('a.b', key))).toBe(expected);
});

it.each([
  ['yml', 'a: &shared\n  b: one\nz: *shared\n', {}, 'would change other messages too'],
  ['json', '{ "b": "one" }', { keyPrefix: 'a.' }, 'Each key of de.json starts with "a."'],
])('refuses to rename a.b in %s %j', (extension, before, more, reason) => {
  expect(() => after(extension, before, (editor) => editor.rename('a.b', 'c'), more)).toThrow(reason);
});
