import fs from 'node:fs';
import { usageError, type ClosurizeError } from '../diagnostics/diagnostic.js';
import { didYouMean } from '../diagnostics/suggest.js';
import { BUILD_FLAGS } from './flags.js';

const COMMANDS = ['build', 'externs', 'annotate', 'finish', 'explain', 'names'];
const SEE_HELP = 'see closurize --help';

/** One of yargs's complaints as a message of ours. */
export function wrongCall(complaint: string, args: readonly string[]): ClosurizeError {
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(complaint)?.[1];
  const flag = args.map((arg) => arg.split('=')[0]!).find((arg) => arg.replace(/^--no-|^--?/, '') === unknown);
  if (!flag?.startsWith('-')) return usageError('bad-usage', complaint.replace(/\s+/g, ' '), { remedy: SEE_HELP });
  const flags = [...Object.keys(BUILD_FLAGS), 'no-check', 'no-declarations', 'no-write-externs', 'out-file'].map(
    (name) => `--${name}`,
  );
  if (flags.includes(flag)) return usageError('bad-usage', `this command does not take ${flag}`, { remedy: SEE_HELP });
  return usageError('bad-usage', `unknown flag ${flag}`, { remedy: didYouMean(flag, flags) ?? SEE_HELP });
}

/** `build` may be left out, so a misspelt command would otherwise pass for a missing entry. */
export function refuseMisspeltCommand(word: string | undefined): void {
  if (word === undefined || !/^[a-z]+$/.test(word) || COMMANDS.includes(word)) return;
  const remedy = didYouMean(word, COMMANDS);
  const namesFile = (): boolean => fs.readdirSync('.').some((name) => name.split('.')[0] === word);
  if (remedy && !namesFile()) throw usageError('bad-usage', `unknown command "${word}"`, { remedy });
}
