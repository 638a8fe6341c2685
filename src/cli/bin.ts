#!/usr/bin/env node
import module from 'node:module';
import v8 from 'node:v8';

if (process.versions.node.startsWith('20.')) {
  // A build runs much code briefly, and inlining keeps this V8's one optimiser busy until the build is over.
  v8.setFlagsFromString('--no-turbo-inlining');
  // Syntax trees outlive the young generation, and are copied less often in a large one.
  v8.setFlagsFromString('--semi-space-growth-factor=16');
}

// Node 22 can cache compiled code, which spares it parsing TypeScript on each run. It must be on before the import.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const { main } = await import('./main.js');
await main(process.argv.slice(2));
