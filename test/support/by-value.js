// Runs closed programs before and after the analysis by value has renamed their members and cut their dead code. Each
// group has a spelling of its own then, so a fault shows that two groups could hide by getting the same short name.
import { once } from 'node:events';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { Tree } from '../../dist/syntax/tree.js';
import { decideChunkNames } from '../../dist/names/chunks.js';
import { makeFolder, readFiles } from './folder.js';

/** By file name. Each prints what it finds. */
export const PROGRAMS = readFiles(fileURLToPath(new URL('../fixtures/by-value', import.meta.url)));

const PREFIX = '$cz';
/** A later step turns this marker into syntax. */
const NAME_MARKER = `function ${PREFIX}name(f, value) { return ({}).constructor.defineProperty(f, 'name', { value }); }`;

export function analysed(code) {
  const decided = decideChunkNames(
    {
      modules: [{ fileName: 'main.js', tree: new Tree(code), isEntry: true }],
      resolve: () => undefined,
      markerPrefix: PREFIX,
      requested: () => undefined,
    },
    {
      isAdvanced: true,
      followsValues: true,
      rules: [],
      earlier: [],
      isLeftAlone: () => false,
      keeps: 'shown',
      originalName: ({ name }) => name,
    },
  );
  const [rewritten] = decided.apply([{ code }]);
  return {
    code: `${rewritten.code.replaceAll(`"${PREFIX}name`, '"')}\n${NAME_MARKER}`,
    renamed: [...decided.properties.values()].map(({ name }) => name),
    gaveUp: decided.gaveUp,
  };
}

/** What a module prints. It is an error if the module throws. */
export async function printedBy(code, files = {}) {
  const worker = new Worker(path.join(makeFolder({ ...files, 'main.mjs': code }), 'main.mjs'), { stdout: true });
  const [printed] = await Promise.all([text(worker.stdout), once(worker, 'exit')]);
  return printed;
}

export async function beforeAndAfter(code, files) {
  const result = analysed(code);
  const [before, after] = await Promise.all([printedBy(code, files), printedBy(result.code, files)]);
  return { ...result, before, after };
}
