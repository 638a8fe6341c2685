import fs from 'node:fs';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';
import { ancestors, displayPath, filesIn } from '../project/paths.js';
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
  EBUSY: 'close the program that has the file open',
  ENOTDIR: 'a file stands where a folder is needed: move it, or choose another place for the output',
};

/** Windows refuses to move a file while a virus scanner, an indexer or a dev server has it open. */
const PASSING_REFUSALS = ['EPERM', 'EBUSY', 'EACCES'];
/** The waits between attempts, in milliseconds. */
const RETRY_DELAYS = [5, 10, 20, 40, 80, 160, 320, 640, 1280];

const TEMPORARY = /^\..+\.closurize-(\d+)\.(new|old)$/s;
/** No write takes this long, so the process that now has the writer's id is another one. */
const ABANDONED_MILLISECONDS = 600_000;

function temporaryBeside(file: string, role: 'new' | 'old'): string {
  return path.join(path.dirname(file), `.${path.basename(file)}.closurize-${process.pid}.${role}`);
}

function withRetries(step: () => void): void {
  for (const delay of RETRY_DELAYS) {
    try {
      return step();
    } catch (error) {
      if (!PASSING_REFUSALS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    }
  }
  step();
}

/** For tidying up, whose failure harms no output and is no reason to fail a build. */
export function tryTo(step: () => void): void {
  try {
    withRetries(step);
  } catch {
    // The next build tries again.
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes the temporary files that a killed build left in a folder. */
export function clearLeftovers(folder: string): void {
  for (const file of filesIn(folder)) {
    const pid = TEMPORARY.exec(path.basename(file))?.[1];
    const isOld = (): boolean => Date.now() - fs.statSync(file).ctimeMs > ABANDONED_MILLISECONDS;
    if (pid) tryTo(() => (!isRunning(Number(pid)) || isOld()) && fs.rmSync(file));
  }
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
  withRetries(() => fs.renameSync(temporaryBeside(file, 'new'), file));
  undo.push(() => (existed ? fs.renameSync(backup, file) : fs.rmSync(file)));
}

/** Replaces all of the files, in their order, or none. Every text is on disk before the first file changes. */
export function replaceFiles(replacements: readonly Replacement[]): void {
  const undo: (() => void)[] = [];
  const forEachFile = (step: (replacement: Replacement) => void): void => {
    for (const replacement of replacements) {
      try {
        step(replacement);
      } catch (error) {
        undo.reverse().forEach(tryTo);
        const { code = '', message } = error as NodeJS.ErrnoException;
        throw inputError('write-failed', `cannot write ${displayPath(replacement.file)}: ${message.split(',')[0]}`, {
          remedy: `${REMEDIES[code] ?? 'check that the folder is writable'}; the previous output is unchanged`,
        });
      }
    }
  };
  new Set(replacements.map(({ file }) => path.dirname(file))).forEach(clearLeftovers);
  withSignalsHeld(() => {
    forEachFile((replacement) => stage(replacement, undo));
    forEachFile(({ file }) => swap(file, undo));
    for (const { file } of replacements) tryTo(() => fs.rmSync(temporaryBeside(file, 'old'), { force: true }));
  });
}
