// Times one round of a workload, at its fastest after warming up.
import { pathToFileURL } from 'node:url';
import { WORKLOADS } from '../workloads.js';

const DURATION = 700;

const { name, file } = JSON.parse(process.argv[2]);
const round = WORKLOADS[name](await import(pathToFileURL(file)));
const answer = round();
let milliseconds = Infinity;
for (const end = performance.now() + DURATION; performance.now() < end;) {
  const start = performance.now();
  round();
  milliseconds = Math.min(milliseconds, performance.now() - start);
}
process.send({ result: { milliseconds, answer } });
