// The build that closurize replaces: tsc, esbuild and terser in turn.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { bundlePlainly } from '../stage.js';
import { withTerser } from '../terser.js';

const project = JSON.parse(process.argv[2]);
const tsc = createRequire(import.meta.url).resolve('typescript/lib/tsc.js');
const flags = ['--outDir', 'tsc-out', '--declaration', ...(project.check ? [] : ['--noCheck'])];
// Its status is of no interest: tsc does all of its work whatever errors it finds.
spawnSync(process.execPath, [tsc, ...flags], { cwd: project.cwd, stdio: 'ignore' });
const file = path.join(project.cwd, 'usual.js');
fs.writeFileSync(file, await withTerser(bundlePlainly(project).outputFiles[0].text));
process.send({ result: { file } });
