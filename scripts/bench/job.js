// Whatever is timed, or could crash, runs in a process of its own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { HERE } from './store.js';

const TIME_LIMIT = 900_000;

/** Linux alone tells the peak of another process. */
function peakMegabytes(pid) {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

/** The processor time of all the children that have ended, and of theirs. Linux counts it in hundredths of a second. */
function childrenCpuMilliseconds() {
  if (process.platform !== 'linux') return NaN;
  const [user, system] = fs.readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ').slice(13);
  return 10 * (Number(user) + Number(system));
}

/** Runs `jobs/<name>.js`, which sends `{ result }`, and `{ pid }` for each process whose memory is to be watched. */
export async function runJob(name, input) {
  const [start, cpuBefore] = [performance.now(), childrenCpuMilliseconds()];
  const child = fork(path.join(HERE, 'jobs', `${name}.js`), [JSON.stringify(input)], {
    silent: true,
    timeout: TIME_LIMIT,
  });
  const job = { stdout: '', stderr: '', childMegabytes: 0 };
  const pids = [];
  child.stdout.setEncoding('utf8').on('data', (text) => (job.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (job.stderr += text));
  child.on('message', ({ pid, result }) => (pid ? pids.push(pid) : (job.result = result)));
  const watcher = setInterval(
    () => (job.childMegabytes = Math.max(job.childMegabytes, ...pids.map(peakMegabytes))),
    25,
  );
  const [status, signal] = await once(child, 'close');
  clearInterval(watcher);
  if (status !== 0)
    throw new Error(/^\w*Error.*/m.exec(job.stderr)?.[0].slice(0, 160) ?? `ended with ${signal ?? status}`);
  return { ...job, milliseconds: Math.round(performance.now() - start), cpu: childrenCpuMilliseconds() - cpuBefore };
}

/** The times of our build and of the usual one, as they are stored. */
export function timesOf(ours, usual) {
  return { milliseconds: ours.milliseconds, cpu: ours.cpu, usual: usual.milliseconds, usualCpu: usual.cpu };
}
