// What runs leave for later runs: results.json has our figures, and peers.json those of the other tools.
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

const subjectsIn = (folder) => fs.readdirSync(path.join(HERE, folder)).map((file) => ({ name: path.parse(file).name }));

export const LIBRARIES = readStore('libraries').filter(({ isLarge }) => !isLarge);
export const LARGE_LIBRARIES = readStore('libraries').filter(({ isLarge }) => isLarge);
export const PROGRAMS = subjectsIn('programs');
export const PAGES = subjectsIn('pages');
