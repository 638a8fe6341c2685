// Prints the table in docs/tsickle.md. After `npm run build` in the root: npm ci && node compare.js [package...]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { externs } from '../../dist/commands/externs.js';
import { compileProbe, countTypes, countUnresolved, declaredNames } from './measure.js';
import { tsickleExterns } from './with-tsickle.js';

/** Each package's declaration file. Both tools start from the same one. */
const PACKAGES = {
  '@types/chrome': 'index.d.ts',
  '@types/d3': 'index.d.ts',
  '@types/google.maps': 'index.d.ts',
  '@types/jquery': 'index.d.ts',
  '@types/leaflet': 'index.d.ts',
  '@types/lodash': 'index.d.ts',
  '@types/node': 'index.d.ts',
  '@types/react': 'index.d.ts',
  minisearch: 'dist/es/index.d.ts',
  rxjs: 'dist/types/index.d.ts',
  typescript: 'lib/typescript.d.ts',
  zod: 'index.d.cts',
};

const root = import.meta.dirname;
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'compare-tsickle-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

async function measure(generate, names) {
  let text;
  try {
    text = await generate();
  } catch (error) {
    console.error(error.message.split('\n')[0]);
    return { kept: 'crashes' };
  }
  const { kept, errors, warnings } = await compileProbe(text, names, scratch);
  const { types, unknown } = countTypes(text);
  const percent = (count) => `${((100 * count) / types).toFixed(1)}%`;
  const all = unknown + (await countUnresolved(text, scratch));
  return {
    kept,
    messages: `${errors} / ${warnings}`,
    written: percent(unknown),
    read: percent(all),
    share: all / types,
  };
}

const COLUMNS = { kept: 'Kept', messages: 'Errors / warnings', written: '`?` written', read: '`?` as read' };
console.log(`| Package | Names | ${Object.values(COLUMNS).join(' | tsickle | ')} | tsickle |`);
console.log(`|${' --- |'.repeat(10)}`);
const wanted = process.argv.slice(2);
for (const name of wanted.length ? wanted : Object.keys(PACKAGES)) {
  const packageRoot = path.join(root, 'node_modules', name);
  const entry = path.join(packageRoot, PACKAGES[name]);
  const names = declaredNames(entry, packageRoot);
  const ours = await measure(async () => (await externs({ cwd: root, input: entry })).text, names);
  const theirs = await measure(() => tsickleExterns(entry, root), names);
  const cells = Object.keys(COLUMNS).flatMap((key) => [ours[key], theirs[key]]);
  console.log(`| ${[name, names.length, ...cells].join(' | ')} |`);
  // A share of `?` counts only for externs that the compiler loads.
  const isBehind = theirs.kept > 0 && ours.share >= theirs.share;
  if (ours.kept !== names.length || ours.messages !== '0 / 0' || isBehind) process.exitCode = 1;
}
