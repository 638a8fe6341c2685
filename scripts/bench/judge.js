import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { runJob } from './job.js';

const expectations = new Map();

async function observe({ consumer }, file) {
  const { result, stdout } = await runJob('observe', { consumer, file });
  return consumer ? (result ?? {}) : { stdout };
}

/** The sizes of files that are compressed each by itself. */
export function sizesOf(files) {
  const total = (compress) => files.reduce((sum, bytes) => sum + compress(bytes).length, 0);
  return {
    raw: total((bytes) => bytes),
    gzip: total((bytes) => gzipSync(bytes, { level: 9 })),
    brotli: total((bytes) => brotliCompressSync(bytes)),
  };
}

/** The sizes of an entry with its chunks, and under `failed` how it differs from the plain bundle when it runs. */
export async function judge(project, file, scripts = [file]) {
  if (!expectations.has(project)) expectations.set(project, await observe(project, project.plain));
  const expected = expectations.get(project);
  if (expected.threw || !Object.values(expected).some(Boolean)) throw new Error('the plain bundle shows nothing');
  const failed = await observe(project, file).then(
    (seen) => {
      const checks = Object.keys(expected).filter((check) => !isDeepStrictEqual(seen[check], expected[check]));
      return checks.length ? `differs in ${checks.join(', ')}` : undefined;
    },
    (error) => error.message,
  );
  return { ...sizesOf(scripts.map((script) => fs.readFileSync(script))), failed };
}
