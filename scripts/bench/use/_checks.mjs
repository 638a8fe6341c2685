// Shared by the use files: runs named checks in order, each under its own try/catch and timeout.
const replacer = (_key, v) =>
  v === undefined
    ? '$undefined'
    : typeof v === 'bigint'
      ? `${v}n`
      : typeof v === 'function'
        ? '$function'
        : typeof v === 'number' && !Number.isFinite(v)
          ? String(v)
          : v instanceof Map || v instanceof Set
            ? [...v]
            : v instanceof Uint8Array
              ? Buffer.from(v).toString('hex')
              : v;

/** A deep JSON copy, taken now. */
export const snap = (value) => JSON.parse(JSON.stringify(value, replacer));
export const pick = (object, keys) => Object.fromEntries(keys.split(' ').map((key) => [key, object[key]]));
export const tick = () => new Promise((resolve) => setTimeout(resolve, 0));

/** What `fn` throws or rejects with. */
export async function thrown(fn) {
  try {
    await fn();
  } catch (error) {
    return error;
  }
  throw new Error('expected a throw');
}

export async function runChecks(checks) {
  const results = {};
  for (const [key, check] of Object.entries(checks)) {
    let timer;
    const timeout = new Promise((_, reject) => {
      timer = setTimeout(() => reject(new Error('timeout')), 4000);
    });
    try {
      results[key] = snap(await Promise.race([check(), timeout]));
    } catch (error) {
      results[key] = { $threw: String(error).slice(0, 200) };
    } finally {
      clearTimeout(timer);
    }
  }
  return results;
}
