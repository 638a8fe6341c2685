import type { CommandModule } from 'yargs';
import { ENTRY_ARGUMENT, NAME_FLAGS } from '../flags.js';
import { optionsFromFlags } from '../options-from-flags.js';
import { printResult } from '../print.js';

export const explainCommand: CommandModule = {
  command: 'explain [name] [entry..]',
  describe: 'Tell why a property is kept or renamed',
  builder: (yargs) =>
    yargs
      .positional('name', { describe: 'A property; with none, the kept names that cost most', type: 'string' })
      .positional('entry', ENTRY_ARGUMENT)
      .options(NAME_FLAGS),
  async handler(flags) {
    const { costliestNames, explain } = await import('../../explain.js');
    const { renderCosts, renderExplanation } = await import('../../names/render.js');
    const { isFile, isSourcePath } = await import('../../project/paths.js');
    const first = flags.name as string | undefined;
    const isEntry = first !== undefined && isSourcePath(first) && isFile(first);
    const entry = [...(isEntry ? [first] : []), ...((flags.entry ?? []) as string[])];
    const options = await optionsFromFlags({ ...flags, entry });
    printResult(
      first === undefined || isEntry
        ? renderCosts(await costliestNames(options), process.cwd())
        : renderExplanation(await explain(first, options), process.cwd()),
    );
  },
};
