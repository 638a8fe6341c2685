import type { CommandModule } from 'yargs';
import { single } from '../flags.js';
import { printMessage, printResult } from '../print.js';

const FLAGS = { 'out-file': single('File to write, which may be the input [default: stdout]') };

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

export const finishCommand: CommandModule = {
  command: 'finish <input>',
  describe: 'Minify what the stock compiler made of annotated modules',
  builder: (yargs) =>
    yargs.positional('input', { describe: "The compiler's --js_output_file", type: 'string' }).options(FLAGS),
  async handler(flags) {
    const { finishCompiled } = await import('../../commands/finish.js');
    const outFile = flags['out-file'] as string | undefined;
    const { text, gzipBytes, inputGzipBytes } = await finishCompiled({ input: flags.input as string, outFile });
    if (!outFile) printResult(text);
    printMessage(`${kilobytes(gzipBytes)} gzip, from ${kilobytes(inputGzipBytes)}`);
  },
};
