// esbuild writes before a plugin sees the result, so the writing becomes ours. With `write: false` esbuild also stops
// refusing to overwrite an input, and stops removing what an earlier build wrote. Those jobs come with the writing.
import fs from 'node:fs';
import path from 'node:path';
import type { BuildOptions, BuildResult, OutputFile } from 'esbuild';
import { inputError } from '../diagnostics/diagnostic.js';
import { replaceFiles } from '../output/replace-files.js';
import { displayPath, isFile } from '../project/paths.js';

/** esbuild's paths start from the real folder, behind any symbolic link. */
export const rootOf = ({ absWorkingDir = process.cwd() }: BuildOptions): string =>
  fs.existsSync(absWorkingDir) ? fs.realpathSync(absWorkingDir) : absWorkingDir;

/** The same for every path to an existing file, through links and where the file system ignores case. */
const identityOf = (file: string): string | undefined => (isFile(file) ? fs.realpathSync.native(file) : undefined);

/** The metafile adds an import's query, fragment and attributes to the path of an input. */
const IMPORT_SUFFIX = /[?#]| with \{/g;

function inputsOf({ metafile }: BuildResult, root: string): Set<string | undefined> {
  const paths = Object.keys(metafile!.inputs).flatMap((key) => [
    key,
    ...[...key.matchAll(IMPORT_SUFFIX)].map(({ index }) => key.slice(0, index)),
  ]);
  return new Set(paths.flatMap((file) => identityOf(path.resolve(root, file)) ?? []));
}

const isOnDisk = ({ path: file, contents }: OutputFile): boolean =>
  isFile(file) && fs.readFileSync(file).equals(contents);

export class Writer {
  private written: string[] = [];
  private contents = new Map<string, Uint8Array>();

  constructor(private readonly options: BuildOptions) {}

  /** Throws if an output would replace an input, and gives the outputs that replace none. */
  spareInputs(result: BuildResult): string[] {
    const inputs = inputsOf(result, rootOf(this.options));
    const files = result.outputFiles!.map((file) => file.path);
    const overwritten = files.filter((file) => inputs.has(identityOf(file)));
    if (overwritten.length && !this.options.allowOverwrite)
      throw inputError('overwrites-input', `Refusing to overwrite input file "${displayPath(overwritten[0]!)}"`, {
        remedy: 'choose another place for the output, or set `allowOverwrite: true`',
      });
    return files.filter((file) => !overwritten.includes(file));
  }

  write(result: BuildResult): void {
    const files = result.outputFiles!;
    if (files[0]?.path === '<stdout>') return;
    const ours = this.spareInputs(result);
    // Whoever watches the output hears only of the files that changed.
    const changed = files.filter((file) => this.contents.get(file.path) !== file.contents && !isOnDisk(file));
    replaceFiles(changed.map(({ path: file, contents }) => ({ file, text: contents })));
    this.clear(new Set(files.map((file) => file.path)));
    this.written = ours;
    this.contents = new Map(files.map((file) => [file.path, file.contents]));
  }

  /** Writes what later plugins have added to the result or changed there, and leaves alone what they did on disk. */
  finish(result: BuildResult): void {
    const [first] = result.errors.length ? [] : result.outputFiles!;
    if (first?.path === '<stdout>') process.stdout.write(first.contents);
    else if (first) this.write(result);
    this.contents.clear();
    result.outputFiles = undefined;
  }

  /** Removes the files of the last build, as esbuild does too when a rebuild fails. */
  clear(except: ReadonlySet<string> = new Set()): void {
    for (const file of this.written.splice(0)) if (!except.has(file)) fs.rmSync(file, { force: true });
  }
}
