import { createRequire } from 'node:module';
import yargs from 'yargs';
import { annotateCommand } from './commands/annotate.js';
import { buildCommand } from './commands/build.js';
import { explainCommand } from './commands/explain.js';
import { externsCommand } from './commands/externs.js';
import { finishCommand } from './commands/finish.js';
import { namesCommand } from './commands/names.js';
import { printFailure } from './print.js';
import { wrongCall } from './wrong-call.js';

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** yargs lays out a command's help before running it, to show if it fails. That takes 60 ms, and `fail` never shows it. */
function skipHelpBeforeCommands(parser: object): void {
  const { getInternalMethods } = parser as { getInternalMethods?(): { getUsageInstance?(): object } };
  Object.assign(getInternalMethods?.call(parser).getUsageInstance?.() ?? {}, { cacheHelpMessage() {} });
}

/** Commands import the compiler only when they run, so that `--help` and a wrong call answer at once. */
export async function main(args: string[]): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = printFailure(error);
  });
  const parser = yargs(args)
    .scriptName('closurize')
    .locale('en')
    .parserConfiguration({
      'greedy-arrays': false,
      'dot-notation': false,
      'parse-numbers': false,
      'parse-positional-numbers': false,
    })
    .command(buildCommand)
    .command(externsCommand)
    .command(annotateCommand)
    .command(finishCommand)
    .command(explainCommand)
    .command(namesCommand)
    .strict()
    .version(version)
    .alias('help', 'h')
    .wrap(Math.min(120, process.stdout.columns ?? 120))
    .exitProcess(false)
    .fail((message, error) => {
      if (error && error.name !== 'YError') throw error;
      throw wrongCall(message ?? error.message, args);
    });
  skipHelpBeforeCommands(parser);
  try {
    await parser.parseAsync();
  } catch (error) {
    process.exitCode = printFailure(error);
  }
}
