import fs from 'node:fs';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';
import { hashOf, printRecord, readRecord, RECORD_NAME } from '../project/output-record.js';
import { ancestors, displayPath, isInside, realPath, toPosix } from '../project/paths.js';
import { replaceFiles } from './replace-files.js';

export interface OutputFile {
  /** Relative to the output folder. */
  path: string;
  text: string;
}

export interface Outputs {
  outDir: string;
  files: readonly OutputFile[];
  /** Files that must be neither overwritten nor removed. */
  inputs: readonly string[];
  /** Tells apart builds that share an output folder. It is written to the record, so it holds no absolute path. */
  key: string;
}

/** The same for every path to one file, through links or in another case. */
function identityOf(file: string): string | undefined {
  if (!fs.existsSync(file)) return undefined;
  const { dev, ino } = fs.statSync(file, { bigint: true });
  return ino ? `${dev}:${ino}` : realPath(file);
}

function refuseClashes(outDir: string, files: readonly OutputFile[], inputs: ReadonlySet<string>): void {
  const seen = new Set<string>();
  for (const output of files) {
    const file = path.resolve(outDir, output.path);
    if (inputs.has(identityOf(file) ?? '')) {
      throw inputError('overwrites-input', `the output ${displayPath(file)} would overwrite an input`, {
        remedy: 'choose another --out-dir',
      });
    }
    if (seen.has(file)) {
      throw inputError('output-clash', `two outputs would be written to ${displayPath(file)}`, {
        remedy: 'rename one of the entries',
      });
    }
    seen.add(file);
  }
}

function removeWithEmptyFolders(outDir: string, file: string): void {
  fs.rmSync(file, { force: true });
  for (const folder of ancestors(path.dirname(file))) {
    if (isInside(folder, outDir) || fs.lstatSync(folder).isSymbolicLink() || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}

/** Replaces a build's output as a whole, then removes what an earlier run of it wrote and this one does not. */
export function writeOutputs({ outDir, files, inputs, key }: Outputs): void {
  const inputIdentities = new Set(inputs.flatMap((input) => identityOf(input) ?? []));
  refuseClashes(outDir, files, inputIdentities);

  const before = readRecord(outDir);
  const after = [
    ...before.filter(({ build }) => build !== key),
    ...files.map((file) => ({ build: key, path: toPosix(file.path), hash: hashOf(file.text) })),
  ];
  const withRecord = [...files, { path: RECORD_NAME, text: printRecord(after) }];
  replaceFiles(withRecord.map((file) => ({ file: path.resolve(outDir, file.path), text: file.text })));

  const wanted = new Set(after.map((written) => identityOf(path.resolve(outDir, written.path))));
  for (const written of before) {
    const file = path.resolve(outDir, written.path);
    const identity = identityOf(file);
    if (identity && !wanted.has(identity) && !inputIdentities.has(identity)) removeWithEmptyFolders(outDir, file);
  }
}

export function writeFileAtomically(file: string, text: string): void {
  const stats = fs.existsSync(file) ? fs.statSync(file) : undefined;
  // A device or a pipe, such as /dev/stdout, is written to and never replaced.
  if (stats?.isCharacterDevice() || stats?.isFIFO()) fs.writeFileSync(file, text);
  else replaceFiles([{ file: realPath(path.resolve(file)), text }]);
}
