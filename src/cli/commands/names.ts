import type { CommandModule } from 'yargs';
import { ENTRY_ARGUMENT, NAME_FLAGS } from '../flags.js';
import { optionsFromFlags } from '../options-from-flags.js';
import { printResult } from '../print.js';

export const namesCommand: CommandModule = {
  command: 'names [entry..]',
  describe: 'Print the names to keep and to rename as JSON, for other minifiers',
  builder: (yargs) => yargs.positional('entry', ENTRY_ARGUMENT).options(NAME_FLAGS),
  async handler(flags) {
    const { names } = await import('../../commands/names.js');
    printResult(JSON.stringify(await names(await optionsFromFlags(flags)), null, 2));
  },
};
