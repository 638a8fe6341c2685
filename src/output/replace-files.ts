import fs from 'node:fs';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';
import { ancestors, displayPath } from '../project/paths.js';
import { withSignalsHeld } from './hold-signals.js';

export interface Replacement {
  file: string;
  text: string | Uint8Array;
}

const REMEDIES: Record<string, string> = {
  ENOSPC: 'free some disk space',
  EDQUOT: 'free some disk space',
  EISDIR: 'a folder has that name: move it, or choose another place for the output',
  EEXIST: 'a file stands where a folder is needed: move it, or choose another place for the output',
  ENOTDIR: 'a file stands where a folder is needed: move it, or choose another place for the output',
};

function temporaryBeside(file: string, role: 'new' | 'old'): string {
  return path.join(path.dirname(file), `.${path.basename(file)}.${process.pid}.${role}`);
}

function stage({ file, text }: Replacement, undo: (() => void)[]): void {
  const missing = ancestors(path.dirname(file)).filter((folder) => !fs.existsSync(folder));
  for (const folder of missing.reverse()) {
    fs.mkdirSync(folder, { recursive: true });
    undo.push(() => fs.rmdirSync(folder));
  }
  const staged = temporaryBeside(file, 'new');
  undo.push(() => fs.rmSync(staged, { force: true }));
  fs.writeFileSync(staged, text, { mode: Buffer.from(text.slice(0, 2)).toString() === '#!' ? 0o777 : 0o666 });
}

function swap(file: string, undo: (() => void)[]): void {
  const backup = temporaryBeside(file, 'old');
  const existed = fs.existsSync(file);
  if (existed) {
    undo.push(() => fs.rmSync(backup, { force: true }));
    try {
      fs.linkSync(file, backup);
    } catch {
      // Not every file system has hard links.
      fs.copyFileSync(file, backup);
    }
  }
  fs.renameSync(temporaryBeside(file, 'new'), file);
  undo.push(() => (existed ? fs.renameSync(backup, file) : fs.rmSync(file)));
}

function rollBack(undo: (() => void)[]): void {
  for (const step of undo.reverse()) {
    try {
      step();
    } catch {
      // The failure to report is the first one, and the other steps are still worth taking.
    }
  }
}

/** Replaces all of the files or none. Every text is on disk before the first file changes. */
export function replaceFiles(replacements: readonly Replacement[]): void {
  const undo: (() => void)[] = [];
  const forEachFile = (step: (replacement: Replacement) => void): void => {
    for (const replacement of replacements) {
      try {
        step(replacement);
      } catch (error) {
        rollBack(undo);
        const { code = '', message } = error as NodeJS.ErrnoException;
        throw inputError('write-failed', `cannot write ${displayPath(replacement.file)}: ${message.split(',')[0]}`, {
          remedy: `${REMEDIES[code] ?? 'check that the folder is writable'}; the previous output is unchanged`,
        });
      }
    }
  };
  withSignalsHeld(() => {
    forEachFile((replacement) => stage(replacement, undo));
    forEachFile(({ file }) => swap(file, undo));
    for (const { file } of replacements) fs.rmSync(temporaryBeside(file, 'old'), { force: true });
  });
}
