import type { CommandModule } from 'yargs';
import { BUILD_FLAGS, ENTRY_ARGUMENT } from '../flags.js';
import { optionsFromFlags, type Flags } from '../options-from-flags.js';
import { printFailure, printMessage } from '../print.js';
import { printReport } from '../report.js';
import { refuseMisspeltCommand } from '../wrong-call.js';

async function buildOnce(flags: Flags): Promise<void> {
  const options = await optionsFromFlags(flags);
  const { build } = await import('../../build.js');
  printReport(await build(options), performance.now());
}

async function buildOnEachChange(flags: Flags): Promise<void> {
  const { watch } = await import('../../commands/watch.js');
  await watch(
    () => optionsFromFlags(flags),
    (event) => {
      if (event.kind === 'built') printReport(event.result, event.milliseconds);
      else printFailure(event.error);
      printMessage('watching for changes');
    },
  );
}

export const buildCommand: CommandModule = {
  command: ['build [entry..]', '$0'],
  describe: 'Compile to scripts, with declarations and externs',
  builder: (yargs) => yargs.positional('entry', ENTRY_ARGUMENT).options(BUILD_FLAGS),
  async handler(flags) {
    if (flags._.length === 0) refuseMisspeltCommand((flags.entry as string[] | undefined)?.[0]);
    await (flags.watch ? buildOnEachChange(flags) : buildOnce(flags));
  },
};
