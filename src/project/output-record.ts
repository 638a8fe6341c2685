// An output folder holds a record of what was written there. It lets a build remove its own stale files and
// nothing else, and keeps earlier output from being read as input.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isFile, isInside } from './paths.js';

export const RECORD_NAME = '.closurize.json';
const VERSION = 1;

export interface WrittenFile {
  /** Tells apart the builds that share the folder. */
  build: string;
  path: string;
  hash: string;
}

export function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

function parseRecord(outDir: string): Partial<WrittenFile>[] {
  try {
    const record = JSON.parse(fs.readFileSync(path.join(outDir, RECORD_NAME), 'utf8'));
    return record.version === VERSION && Array.isArray(record.files) ? record.files : [];
  } catch {
    return [];
  }
}

/** The recorded files that nobody has changed since. A damaged record vouches for none. */
export function readRecord(outDir: string): WrittenFile[] {
  return parseRecord(outDir).filter((written): written is WrittenFile => {
    if (typeof written?.path !== 'string' || typeof written.build !== 'string') return false;
    const file = path.resolve(outDir, written.path);
    return isInside(outDir, file) && isFile(file) && hashOf(fs.readFileSync(file)) === written.hash;
  });
}

export function writtenFiles(outDir: string): string[] {
  return readRecord(outDir).map((written) => path.resolve(outDir, written.path));
}

export function printRecord(files: readonly WrittenFile[]): string {
  const sorted = files.toSorted((a, b) => (`${a.path}\0${a.build}` < `${b.path}\0${b.build}` ? -1 : 1));
  return `${JSON.stringify({ version: VERSION, files: sorted }, null, 2)}\n`;
}
