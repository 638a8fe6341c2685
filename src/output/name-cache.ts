import fs from 'node:fs';
import { inputError } from '../diagnostics/diagnostic.js';
import { displayPath } from '../project/paths.js';
import { readText } from '../project/read-text.js';
import { writeFileAtomically } from './write.js';

const VERSION = 1;
const NAME = /^[A-Za-z$_][\w$]*$/;

function damaged(
  file: string,
  fault: string,
  remedy = 'restore it from version control, or delete it to choose new names',
): never {
  throw inputError('bad-name-cache', `the name cache ${displayPath(file)} ${fault}`, { remedy });
}

/** Output names by property id. A cache that does not exist yet is empty. */
export function readNameCache(file: string | undefined): Map<string, string> {
  if (!file || !fs.existsSync(file)) return new Map();
  const text = readText(file);
  let stored: { version?: unknown; properties?: unknown } | null;
  try {
    stored = JSON.parse(text);
  } catch (error) {
    damaged(file, `is not JSON: ${(error as Error).message}`);
  }
  if (typeof stored?.version !== 'number') damaged(file, 'has no version');
  if (stored.version !== VERSION)
    damaged(file, `has version ${stored.version}, and this release reads version ${VERSION}`, 'upgrade closurize');
  if (typeof stored.properties !== 'object' || !stored.properties || Array.isArray(stored.properties))
    damaged(file, 'has no "properties" object');
  const entries = Object.entries(stored.properties);
  const bad = entries.find(([, name]) => typeof name !== 'string' || !NAME.test(name));
  if (bad) damaged(file, `gives ${JSON.stringify(bad[0])} a name that is not an identifier`);
  return new Map(entries);
}

export function writeNameCache(file: string, names: ReadonlyMap<string, string>): void {
  const sorted = [...names].sort(([a], [b]) => (a < b ? -1 : 1));
  writeFileAtomically(
    file,
    `${JSON.stringify({ version: VERSION, properties: Object.fromEntries(sorted) }, null, 2)}\n`,
  );
}
