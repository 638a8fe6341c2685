import type { CommandModule } from 'yargs';
import { displayPath } from '../../project/paths.js';
import { BUILD_FLAGS, ENTRY_ARGUMENT, NAME_FLAGS, single } from '../flags.js';
import { optionsFromFlags } from '../options-from-flags.js';
import { printDiagnostics, printMessage } from '../print.js';

const FLAGS = {
  'out-dir': single('Output folder [default: dist]'),
  format: single('What the stock compiler writes: esm, cjs or iife [default: iife, unless the code imports packages]'),
  ...Object.fromEntries(Object.entries(NAME_FLAGS).filter(([name]) => name !== 'level')),
  sourcemap: { ...BUILD_FLAGS.sourcemap, hidden: true },
  'closure-flag': BUILD_FLAGS['closure-flag'],
};

export const annotateCommand: CommandModule = {
  command: 'annotate [entry..]',
  describe: 'Write Closure-annotated modules, externs and flags for the stock compiler',
  builder: (yargs) => yargs.positional('entry', ENTRY_ARGUMENT).options(FLAGS),
  async handler(flags) {
    const { annotate } = await import('../../commands/annotate.js');
    const { files, flagFile, format, inferred, warnings } = await annotate(await optionsFromFlags(flags));
    inferred.forEach(printMessage);
    printDiagnostics(warnings);
    printMessage(`wrote ${files.length} files; to compile them to one ${format} file, run:`);
    printMessage(`  google-closure-compiler --flagfile ${displayPath(flagFile)} --js_output_file out.js`);
    printMessage('  closurize finish out.js --out-file out.js');
  },
};
