// What a program with large data costs to build, beside what it costs tsc.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runJob } from './job.js';

const FIND = 'export const find = (code: string) => towns.find((town) => town.code === code)?.pos.lat;';
const SOURCES = {
  json: (rows) => ({ 'towns.json': rows, 'index.ts': `import towns from './towns.json';\n${FIND}` }),
  table: (rows) => ({ 'index.ts': `const towns = ${rows};\n${FIND}` }),
};

export const DATA = [
  { name: '10 MB of JSON', kind: 'json', count: 112_000 },
  { name: '2.6 MB table in TypeScript', kind: 'table', count: 30_000 },
];

function stage(kind, count) {
  const town = (_, at) => ({
    code: `c${at}`,
    name: `Town number ${at}`,
    pos: { lat: (at % 90) + 0.5, lon: at % 180 },
    tags: ['a', 'b'],
  });
  const compilerOptions = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', strict: true, types: [] };
  const files = {
    'package.json': '{ "name": "towns", "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['index.ts'] }),
    ...SOURCES[kind](JSON.stringify(Array.from({ length: count }, town))),
  };
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), 'closurize-bench-'));
  process.once('exit', () => fs.rmSync(cwd, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
  return { cwd, entry: 'index.ts' };
}

export async function measureData({ kind, count }) {
  const project = stage(kind, count);
  const [ours, tsc] = [await runJob('build', project), await runJob('tsc', project)];
  const { find } = await import(pathToFileURL(ours.result.file));
  const cost = ({ cpu, milliseconds, result }) => ({ cpu, milliseconds, megabytes: result.megabytes });
  return { ours: cost(ours), tsc: cost(tsc), failed: find('c91') === 1.5 ? undefined : 'the answer is wrong' };
}

/** The head and the rows of the section's table. */
export function dataTable(results) {
  const cells = ({ milliseconds, cpu, megabytes }) => [
    (milliseconds / 1000).toFixed(1),
    (cpu / 1000).toFixed(1),
    megabytes.toLocaleString('en-US'),
  ];
  return [
    ['Data', ...['tsc', 'closurize'].flatMap((tool) => [`${tool}, s`, 'CPU s', 'MB'])],
    results.map(({ name, ours, tsc, failed }) => (failed ? [name, 'failed'] : [name, ...cells(tsc), ...cells(ours)])),
  ];
}
