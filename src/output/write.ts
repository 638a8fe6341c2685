import fs from 'node:fs';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';
import { hashOf, printRecord, readRecord, RECORD_NAME } from '../project/output-record.js';
import { ancestors, displayPath, isInside, realPath, toPosix } from '../project/paths.js';
import { replaceFiles } from './replace-files.js';

export interface OutputFile {
  /** Absolute, or relative to the output folder. */
  path: string;
  text: string | Buffer;
  /** The input that it is a copy of. */
  copyOf?: string;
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
    const before = readRecord(folder);
    const own = files
      .filter((file) => folderOf(file) === folder)
      .map((file) => ({ build: key, path: toPosix(path.relative(folder, file.path)), hash: hashOf(file.text) }));
    return { folder, before, after: [...before.filter(({ build }) => ![key, ...formerKeys].includes(build)), ...own] };
  });
  replaceFiles([
    ...files.map(({ path: file, text }) => ({ file, text })),
    ...records.map(({ folder, after }) => ({ file: path.resolve(folder, RECORD_NAME), text: printRecord(after) })),
  ]);

  for (const { folder, before, after } of records) {
    const wanted = new Set(after.map((written) => identityOf(path.resolve(folder, written.path))));
    for (const written of before) {
      const file = path.resolve(folder, written.path);
      const identity = identityOf(file);
      if (identity && !wanted.has(identity) && !inputIdentities.has(identity)) removeWithEmptyFolders(folder, file);
    }
  }
  return files;
}

export function writeFileAtomically(file: string, text: string): void {
  const stats = fs.existsSync(file) ? fs.statSync(file) : undefined;
  // A device or a pipe, such as /dev/stdout, is written to and never replaced.
  if (stats?.isCharacterDevice() || stats?.isFIFO()) fs.writeFileSync(file, text);
  else replaceFiles([{ file: realPath(path.resolve(file)), text }]);
}
