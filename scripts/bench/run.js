// npm run bench -- [section...] [library...] [size...] [--no-save]. docs/benchmarks.md describes the method.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { writeReport } from './report.js';
import { HERE, LIBRARIES, readStore, writeStore } from './store.js';

const DEFAULT_SECTIONS = ['libraries', 'apps', 'time', 'speed', 'scale'];
const DEFAULT_SIZES = ['20k', '200k'];

function readRequest() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-save': { type: 'boolean' } } });
  const known = [...DEFAULT_SECTIONS, 'peers', 'report'];
  const sections = positionals.filter((word) => known.includes(word));
  const libraries = LIBRARIES.filter(({ name }) => positionals.includes(name));
  const sizes = positionals.filter((word) => /^[1-9]\d*k$/.test(word));
  const names = LIBRARIES.map(({ name }) => name);
  const unknown = positionals.find((word) => ![...known, ...names, ...sizes].includes(word));
  if (unknown) throw new Error(`"${unknown}" is not one of ${[...known, ...names].join(', ')}, or a size such as 20k`);
  const isNarrowed = libraries.length + sizes.length > 0;
  return {
    sections: sections.length ? sections : DEFAULT_SECTIONS,
    libraries: libraries.length || (isNarrowed && !sections.length) ? libraries : LIBRARIES,
    sizes: sizes.length || (isNarrowed && !sections.length) ? sizes : DEFAULT_SIZES,
    save: !values['no-save'],
  };
}

function install() {
  const lock = createHash('sha256')
    .update(fs.readFileSync(path.join(HERE, 'package-lock.json')))
    .digest('hex');
  const stamp = path.join(HERE, 'node_modules/.installed');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === lock) return;
  execSync('npm ci --ignore-scripts --no-audit --no-fund', { cwd: HERE, stdio: 'inherit' });
  fs.writeFileSync(stamp, lock);
}

async function measure({ sections, libraries, sizes, save }) {
  install();
  // It imports the packages that were just installed.
  const { SECTIONS } = await import('./sections.js');
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, ${Math.round(os.totalmem() / 2 ** 30)} GB, ${os.type()}, Node ${process.versions.node}`;
  for (const [section, { subjects, measureOne }] of Object.entries(SECTIONS)) {
    if (!sections.includes(section)) continue;
    for (const subject of subjects({ libraries, sizes })) {
      const result = await measureOne(subject).catch((error) => ({ failed: error.message }));
      console.log(`${section} ${subject.name}: ${JSON.stringify(result)}`);
      if (result.failed) process.exitCode = 1;
      if (!save || section === 'peers') continue;
      const results = readStore('results');
      results[section] = { ...results[section], [subject.name]: { ...result, machine } };
      writeStore('results', results);
    }
  }
}

let request;
try {
  request = readRequest();
} catch (error) {
  console.error(error.message);
  process.exit(2);
}
if (request.sections.some((section) => section !== 'report')) await measure(request);
if (request.save) await writeReport();
