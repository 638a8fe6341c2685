#!/usr/bin/env node
import module from 'node:module';
import v8 from 'node:v8';

// A build runs much code briefly. Node 20 has only the slow optimiser, which inlining keeps busy until the build is over.
if (process.versions.node.startsWith('20.')) v8.setFlagsFromString('--no-turbo-inlining');

// Node 22 can cache compiled code, which spares it parsing TypeScript on each run. It must be on before the import.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const { main } = await import('./main.js');
await main(process.argv.slice(2));
