#!/usr/bin/env node
import module from 'node:module';

// Node 22 can cache compiled code, which spares it parsing TypeScript on each run. It must be on before the import.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const { main } = await import('./main.js');
await main(process.argv.slice(2));
