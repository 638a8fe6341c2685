import fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { runJob } from './job.js';

const expectations = new Map();

async function observe({ consumer }, file) {
  const { result, stdout } = await runJob('observe', { consumer, file });
  return consumer ? (result ?? {}) : { stdout };
}

/** An output's sizes, and under `failed` how it differs from the plain bundle when it runs. */
export async function judge(project, file) {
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
  const bytes = fs.readFileSync(file);
  return {
    raw: bytes.length,
    gzip: gzipSync(bytes, { level: 9 }).length,
    brotli: brotliCompressSync(bytes).length,
    failed,
  };
}
