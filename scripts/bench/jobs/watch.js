// Watches a project, and times the rebuild after each of a few edits to one line of its largest source.
import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { watch } from '../../../dist/index.js';

const EDITS = 3;

const { cwd, entry, define, check, edited } = JSON.parse(process.argv[2]);
const original = fs.readFileSync(edited, 'utf8');
const events = new EventEmitter();
const watcher = await watch({ cwd, entries: [entry], define, check, legalComments: 'none' }, (event) => {
  if (event.kind === 'failed') throw event.error;
  events.emit('built', event);
});

const rebuilds = [];
for (let count = 0; count < EDITS; count++) {
  const start = performance.now();
  // The line has an effect, so that the output must change.
  fs.writeFileSync(edited, `${original}\nObject.assign(globalThis, { editCount: ${count} });\n`);
  const [{ result }] = await once(events, 'built');
  const milliseconds = Math.round(performance.now() - start);
  const inPhases = Object.values(result.timings).reduce((sum, each) => sum + each, 0);
  rebuilds.push({ milliseconds, timings: { 'before the first phase': milliseconds - inPhases, ...result.timings } });
  if (!result.files.some(({ path }) => fs.readFileSync(path, 'utf8').includes(`editCount:${count}`)))
    throw new Error('the edit is not in the output');
}
await watcher.close();
process.send({ result: rebuilds.sort((a, b) => a.milliseconds - b.milliseconds)[EDITS >> 1] });
