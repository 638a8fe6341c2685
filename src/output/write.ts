import fs from 'node:fs';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';
import {
  hashOf,
  printRecord,
  readRecord,
  RECORD_NAME,
  recordedFiles,
  type WrittenFile,
} from '../project/package/output-record.js';
import { ancestors, displayPath, isInside, realPath, toPosix } from '../project/paths.js';
import { clearLeftovers, replaceFiles, tryTo } from './replace-files.js';
import { withoutUnusedChunks } from './unused-chunks.js';

export interface OutputFile {
  /** Absolute, or relative to the output folder. */
  path: string;
  text: string | Buffer;
  /** The input that it is a copy of. */
  copyOf?: string;
  /** Whether it is a script that only other scripts load. */
  isChunk?: boolean;
  /** For a script with large data, the rest of its code, which is quick to parse, and the data's keys. */
  withoutData?: { code: string; keys: string[] };
}

export interface Outputs {
  outDir: string;
  /** Further output folders. Each gets a record of its own. */
  otherFolders?: readonly string[];
  files: readonly OutputFile[];
  /** Files that must be neither overwritten nor removed. */
  inputs: readonly string[];
  /** Tells apart builds that share an output folder. It is written to the record, so it holds no absolute path. */
  key: string;
  /** The keys that the same build had in earlier releases. */
  formerKeys?: readonly string[];
}

/** The same for every path to one file, through links or in another case. */
function identityOf(file: string): string | undefined {
  if (!fs.existsSync(file)) return undefined;
  const { dev, ino } = fs.statSync(file, { bigint: true });
  return ino ? `${dev}:${ino}` : realPath(file);
}

/** Each file once, by absolute path. Outputs of different formats or platforms may well share a chunk or an asset. */
function withoutClashes(outDir: string, files: readonly OutputFile[], inputs: ReadonlySet<string>): OutputFile[] {
  const byPath = new Map<string, OutputFile>();
  for (const output of files) {
    const file = path.resolve(outDir, output.path);
    if (inputs.has(identityOf(file) ?? '')) {
      throw inputError('overwrites-input', `the output ${displayPath(file)} would overwrite an input`, {
        remedy: 'choose another --out-dir',
      });
    }
    if (byPath.has(file) && hashOf(byPath.get(file)!.text) !== hashOf(output.text)) {
      throw inputError('output-clash', `two outputs would be written to ${displayPath(file)}`, {
        remedy: 'rename one of the entries',
      });
    }
    byPath.set(file, { ...output, path: file });
  }
  return [...byPath.values()];
}

/** The files of a build that a text names by a relative path. */
export function filesNamedIn({ path: file, text }: OutputFile): string[] {
  const named = typeof text === 'string' ? [...text.matchAll(/(["'`])(\.\.?\/(?:(?!\1).){1,500})\1/g)] : [];
  return named.map(([, , specifier]) => path.join(file, '..', specifier!));
}

/**
 * An order in which no file ever names one that is missing, should the build be killed: each comes after those that it
 * names, and the new ones, which nothing names yet, before all that exist.
 */
function importedFirst(files: readonly OutputFile[]): OutputFile[] {
  const unseen = new Map(files.map((file) => [file.path, file]));
  const ordered: OutputFile[] = [];
  const visit = (name: string): void => {
    const file = unseen.get(name);
    if (!file) return;
    unseen.delete(name);
    filesNamedIn(file).forEach(visit);
    ordered.push(file);
  };
  for (const file of files) visit(file.path);
  const existing = new Set(ordered.filter((file) => fs.existsSync(file.path)));
  return [...ordered.filter((file) => !existing.has(file)), ...existing];
}

function removeWithEmptyFolders(outDir: string, file: string): void {
  fs.rmSync(file, { force: true });
  for (const folder of ancestors(path.dirname(file))) {
    if (isInside(folder, outDir) || fs.lstatSync(folder).isSymbolicLink() || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}

/**
 * Replaces a build's output as a whole, then removes what an earlier run of it wrote and this one does not. Answers
 * with the files, by absolute path.
 */
export function writeOutputs({
  outDir,
  otherFolders = [],
  inputs,
  key,
  formerKeys = [],
  ...given
}: Outputs): OutputFile[] {
  const originals = given.files.flatMap(({ copyOf }) => copyOf ?? []);
  const inputIdentities = new Set([...inputs, ...originals].flatMap((input) => identityOf(input) ?? []));
  const files = withoutClashes(outDir, given.files, inputIdentities);

  const folderOf = (file: OutputFile): string => otherFolders.find((folder) => isInside(folder, file.path)) ?? outDir;
  const records = [outDir, ...otherFolders].map((folder) => {
    const own = files
      .filter((file) => folderOf(file) === folder)
      .map((file): WrittenFile => {
        // Among several folders, no one record tells what loads a chunk.
        const isChunk = (file.isChunk && otherFolders.length === 0) || undefined;
        return { build: key, path: toPosix(path.relative(folder, file.path)), hash: hashOf(file.text), isChunk };
      });
    const used = new Set(recordedFiles(folder).map((written) => path.resolve(folder, written.path, '..')));
    return { folder, file: path.resolve(folder, RECORD_NAME), before: readRecord(folder), own, used };
  });
  // Until the old files are gone the record lists both, so that the next build can tidy up after one that is killed.
  replaceFiles([
    ...records.map(({ file, before, own }) => ({ file, text: printRecord([...before, ...own]) })),
    ...importedFirst(files).map(({ path: file, text }) => ({ file, text })),
  ]);

  for (const { folder, file: record, before, own, used } of records) {
    const hashes = new Map(own.map((written) => [written.path, written.hash]));
    const others = before.filter(
      (written) =>
        ![key, ...formerKeys].includes(written.build) && (hashes.get(written.path) ?? written.hash) === written.hash,
    );
    const after = [
      ...withoutUnusedChunks(folder, others, [...used, ...files.map((each) => path.dirname(each.path))]),
      ...own,
    ];
    const wanted = new Set(after.map((written) => identityOf(path.resolve(folder, written.path))));
    used.forEach(clearLeftovers);
    const remaining = before.filter((written) => {
      const file = path.resolve(folder, written.path);
      const identity = identityOf(file);
      if (!identity || wanted.has(identity) || inputIdentities.has(identity)) return false;
      tryTo(() => removeWithEmptyFolders(folder, file));
      return fs.existsSync(file);
    });
    const text = printRecord([...after, ...remaining]);
    if (text !== printRecord([...before, ...own])) tryTo(() => replaceFiles([{ file: record, text }]));
  }
  return files;
}

export function writeFileAtomically(file: string, text: string): void {
  const stats = fs.existsSync(file) ? fs.statSync(file) : undefined;
  // A device or a pipe, such as /dev/stdout, is written to and never replaced.
  if (stats?.isCharacterDevice() || stats?.isFIFO()) fs.writeFileSync(file, text);
  else replaceFiles([{ file: realPath(path.resolve(file)), text }]);
}
