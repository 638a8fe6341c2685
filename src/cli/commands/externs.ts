import path from 'node:path';
import type { CommandModule } from 'yargs';
import type { ExternsResult } from '../../commands/externs.js';
import { PROJECT_FLAGS, single } from '../flags.js';
import { optionsFromFlags } from '../options-from-flags.js';
import { printDiagnostics, printMessage, printResult } from '../print.js';

const { config, tsconfig, types } = PROJECT_FLAGS;

const FLAGS = {
  'out-file': single('File to write [default: stdout]'),
  'global-name': single("The name under which a module's exports are declared"),
  check: { describe: 'Write nothing, and exit 1 if --out-file is out of date', type: 'boolean' },
  config,
  tsconfig,
  types,
} as const;

function summarise({ globalName, names, types: count, unknown, fromAny }: ExternsResult): string {
  const share = count ? ` (${((100 * unknown) / count).toFixed(1)}%)` : '';
  return `${globalName}: ${names} names, ${count} types, ${unknown} of them ?${share}, ${fromAny} of those from any`;
}

export const externsCommand: CommandModule = {
  command: 'externs <input..>',
  describe: 'Write typed Closure externs for entries, .d.ts files or packages',
  builder: (yargs) =>
    yargs.positional('input', { describe: 'entry.ts, file.d.ts or a package name', type: 'string' }).options(FLAGS),
  async handler(flags) {
    const { externs } = await import('../../commands/externs.js');
    const input = flags.input as string[];
    const outFile = flags['out-file'] as string | undefined;
    // The config file describes this project, so it has no say about other declarations.
    const isEntry = input.every((each) => /(?<!\.d)\.([cm]?ts|tsx)$/.test(each));
    const shared = isEntry ? await optionsFromFlags(flags) : {};
    const fromConfig = (file?: string): string | undefined => file && path.resolve(shared.cwd ?? '.', file);
    const result = await externs({
      input,
      outFile,
      check: flags.check as boolean | undefined,
      globalName: shared.globalName ?? (flags['global-name'] as string | undefined),
      tsconfig: fromConfig(shared.tsconfig),
      types: fromConfig(shared.types),
    });
    printDiagnostics(result.warnings);
    if (!outFile) printResult(result.text);
    printMessage(summarise(result));
  },
};
