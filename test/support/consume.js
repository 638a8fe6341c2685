// A worker: hands each library to its consumer, and reports what each returned as JSON.
import { pathToFileURL } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';

const load = (file) => import(pathToFileURL(file));
const callRun = (library) => library.run();
const visibly = (key, value) =>
  value === undefined || typeof value === 'bigint' || Number.isNaN(value) ? `<${value}>` : value;

for (const { library, consumer } of workerData) {
  try {
    const use = consumer ? (await load(consumer)).default : callRun;
    parentPort.postMessage({ returned: JSON.stringify(await use(await load(library)), visibly) });
  } catch (error) {
    parentPort.postMessage({ threw: String(error) });
  }
}
