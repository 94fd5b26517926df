#!/usr/bin/env node
import { buffer } from 'node:stream/consumers';
import { keepCompiledCode } from '../analysis/program/load-compiler.js';
import { runCommand } from './run-command.js';

keepCompiledCode();

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void runCommand(process.argv.slice(2), {
  print: (output) => process.stdout.write(output),
  complain: (output) => process.stderr.write(output),
  clear: () => console.clear(),
  readInput: () => buffer(process.stdin),
}).then((status) => {
  // The configuration module may hold a connection open, so the process is ended once all is written.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
});
