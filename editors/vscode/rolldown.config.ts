import { defineConfig } from 'rolldown';

export default defineConfig({
  input: `${import.meta.dirname}/src/extension.ts`,
  platform: 'node',
  external: ['vscode'],
  output: { file: `${import.meta.dirname}/dist/extension.cjs`, format: 'cjs' },
});
