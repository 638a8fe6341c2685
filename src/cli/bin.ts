#!/usr/bin/env node
import module from 'node:module';
import v8 from 'node:v8';
import { supervise } from './supervise.js';

if (process.versions.node.startsWith('20.')) {
  // A build runs much code briefly, and inlining keeps this V8's one optimiser busy until the build is over.
  v8.setFlagsFromString('--no-turbo-inlining');
  // Syntax trees outlive the young generation, and are copied less often in a large one.
  v8.setFlagsFromString('--semi-space-growth-factor=16');
}

// Node 22 can cache compiled code, which spares it parsing TypeScript on each run. It must be on before the import.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const args = process.argv.slice(2);
// A debugger or a profiler is meant for the process that does the work.
const isObserved = process.execArgv.some((flag) => /^--(inspect|(cpu-|heap-)?prof)/.test(flag));
const isQuestion = args.some((arg) => ['--help', '-h', '--version'].includes(arg));
if (isObserved || isQuestion || !supervise(process.argv[1]!, args)) {
  // Not awaited: the joined modules import this one, and would wait for it in turn.
  void import('./main.js').then(({ main }) => main(args));
}
