// npm run bench -- [section...] [subject...] [--no-save]. docs/benchmarks.md describes the method.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { writeReport } from './report.js';
import {
  DATA_PAGES,
  HERE,
  LARGE_LIBRARIES,
  LIBRARIES,
  PAGES,
  PROGRAMS,
  readStore,
  SERVICES,
  writeStore,
} from './store.js';

const DEFAULT_SECTIONS = [
  'libraries',
  'apps',
  'programs',
  'services',
  'pages',
  'data-pages',
  'time',
  'speed',
  'scale',
  'large',
  'data',
  'watch',
];

function readRequest() {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { 'no-save': { type: 'boolean' } } });
  const known = [...DEFAULT_SECTIONS, 'peers', 'report'];
  const sections = positionals.filter((word) => known.includes(word));
  const names = positionals.filter((word) => !known.includes(word));
  const subjects = [...LIBRARIES, ...LARGE_LIBRARIES, ...PROGRAMS, ...SERVICES, ...PAGES, ...DATA_PAGES].map(
    ({ name }) => name,
  );
  const unknown = names.find((word) => !subjects.includes(word) && !/^[1-9]\d*k$/.test(word));
  if (unknown)
    throw new Error(`"${unknown}" is not one of ${[...known, ...subjects].join(', ')}, or a size such as 20k`);
  return { sections, names, save: !values['no-save'] };
}

/** A section that is asked for by name also takes subjects that it would not by itself. */
function subjectsFor({ usual, onRequest = () => [] }, { sections, names }) {
  const candidates = [...usual, ...onRequest(names, sections.length > 0)];
  const named = [...new Set(names)].flatMap((name) => candidates.find((subject) => subject.name === name) ?? []);
  return names.length && (named.length || !sections.length) ? named : usual;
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

async function measure(request) {
  const sections = request.sections.length ? request.sections : DEFAULT_SECTIONS;
  install();
  // It imports the packages that were just installed.
  const { SECTIONS } = await import('./sections.js');
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, ${Math.round(os.totalmem() / 2 ** 30)} GB, ${os.type()}, Node ${process.versions.node}`;
  for (const [section, { measureOne, ...subjects }] of Object.entries(SECTIONS)) {
    if (!sections.includes(section)) continue;
    for (const subject of subjectsFor(subjects, request)) {
      const result = await measureOne(subject).catch((error) => ({ failed: error.message }));
      console.log(`${section} ${subject.name}: ${JSON.stringify(result)}`);
      if (result.failed ?? result.quick?.failed) process.exitCode = 1;
      if (!request.save || section === 'peers') continue;
      const results = readStore('results');
      results[section] = {
        ...results[section],
        [subject.name]: { ...result, machine, load: Number(os.loadavg()[0].toFixed(1)) },
      };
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
if (String(request.sections) !== 'report') await measure(request);
if (request.save) await writeReport();
