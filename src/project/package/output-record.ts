// An output folder holds a record of what was written there. It lets a build remove its own stale files and
// nothing else, and keeps earlier output from being read as input.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isFile, isInside } from '../paths.js';

export const RECORD_NAME = '.closurize.json';
const VERSION = 1;

export interface WrittenFile {
  /** Tells apart the builds that share the folder. */
  build: string;
  path: string;
  hash: string;
  /** Set on a script that only the folder's other scripts load. */
  isChunk?: true;
}

export function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

/** What the record lists, whatever has become of the files. A damaged record lists none. */
export function recordedFiles(outDir: string): WrittenFile[] {
  const isValid = (written?: Partial<WrittenFile>): boolean =>
    typeof written?.path === 'string' &&
    typeof written.build === 'string' &&
    isInside(outDir, path.resolve(outDir, written.path));
  try {
    const record = JSON.parse(fs.readFileSync(path.join(outDir, RECORD_NAME), 'utf8'));
    return record.version === VERSION && Array.isArray(record.files) ? record.files.filter(isValid) : [];
  } catch {
    return [];
  }
}

/** The recorded files that nobody has changed since. */
export function readRecord(outDir: string): WrittenFile[] {
  return recordedFiles(outDir).filter((written) => {
    const file = path.resolve(outDir, written.path);
    return isFile(file) && hashOf(fs.readFileSync(file)) === written.hash;
  });
}

export function writtenFiles(outDir: string): string[] {
  return readRecord(outDir).map((written) => path.resolve(outDir, written.path));
}

export function printRecord(files: readonly WrittenFile[]): string {
  const distinct = new Map(files.map((written) => [`${written.path}\0${written.build}\0${written.hash}`, written]));
  const sorted = [...distinct.values()].sort((a, b) => (`${a.path}\0${a.build}` < `${b.path}\0${b.build}` ? -1 : 1));
  return `${JSON.stringify({ version: VERSION, files: sorted }, null, 2)}\n`;
}
