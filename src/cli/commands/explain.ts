import type { CommandModule } from 'yargs';
import { ENTRY_ARGUMENT, NAME_FLAGS } from '../flags.js';
import { optionsFromFlags } from '../options-from-flags.js';
import { printResult } from '../print.js';

export const explainCommand: CommandModule = {
  command: 'explain [name] [entry..]',
  describe: 'Tell why a property is kept or renamed',
  builder: (yargs) =>
    yargs
      .positional('name', { describe: 'A property; with none, what keeps names, by its cost', type: 'string' })
      .positional('entry', ENTRY_ARGUMENT)
      .options(NAME_FLAGS),
  async handler(flags) {
    const { costliestCauses, explain } = await import('../../commands/explain.js');
    const { renderCauses, renderExplanation } = await import('../../names/render.js');
    const { isFile, isSourcePath } = await import('../../project/paths.js');
    const first = flags.name as string | undefined;
    const isEntry = first !== undefined && isSourcePath(first) && isFile(first);
    const entry = [...(isEntry ? [first] : []), ...((flags.entry ?? []) as string[])];
    const options = await optionsFromFlags({ ...flags, entry });
    printResult(
      first === undefined || isEntry
        ? renderCauses(await costliestCauses(options), process.cwd())
        : renderExplanation(await explain(first, options), process.cwd()),
    );
  },
};
