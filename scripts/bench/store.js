// What runs leave for later runs: results.json has our figures, and peers.json those of the other tools.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export const HERE = import.meta.dirname;

const fileOf = (name) => path.join(HERE, `${name}.json`);

export function readStore(name) {
  return fs.existsSync(fileOf(name)) ? JSON.parse(fs.readFileSync(fileOf(name), 'utf8')) : {};
}

export function writeStore(name, value) {
  fs.writeFileSync(fileOf(name), `${JSON.stringify(value, null, 2)}\n`);
}

/** The other tools' results for a subject. They are measured again when one of `inputs` or a pinned version changes. */
export async function cachedPeers(kind, name, inputs, measure) {
  const hash = createHash('sha256').update(JSON.stringify(readStore('package').dependencies));
  for (const input of inputs) hash.update(input);
  const key = hash.digest('hex').slice(0, 16);
  const cached = readStore('peers')[kind]?.[name];
  if (cached?.key === key) return cached.tools;

  const tools = await measure();
  const peers = readStore('peers');
  writeStore('peers', { ...peers, [kind]: { ...peers[kind], [name]: { key, tools } } });
  return tools;
}

const subjectsIn = (folder) =>
  fs.readdirSync(path.join(HERE, folder)).map((file) => ({ name: path.parse(file).name, folder }));

export const LIBRARIES = readStore('libraries').filter(({ isLarge }) => !isLarge);
export const LARGE_LIBRARIES = readStore('libraries').filter(({ isLarge }) => isLarge);
export const PROGRAMS = subjectsIn('programs');
export const SERVICES = subjectsIn('services');
export const PAGES = subjectsIn('pages');
export const DATA_PAGES = subjectsIn('data-pages');
