import type { Shielding } from '../shielding.js';

const KNOWN_FLAGS = /^[dgimsuy]*$/;

const NEEDED_ESCAPES = /\\[-^$\\/.*+?()[\]{}|bBcdDfknpPrsStuvwWx\d]/g;

export function hasNeedlessEscape(pattern: string): boolean {
  return pattern.replace(NEEDED_ESCAPES, '').includes('\\');
}

/** Closure rejects flags that it does not know, such as `v`. It also drops needless escapes, which `source` shows. */
export function shieldRegExps(shielding: Shielding): void {
  for (const literal of shielding.tree.all('Literal')) {
    if (!('regex' in literal)) continue;
    const { flags, pattern } = literal.regex;
    if (KNOWN_FLAGS.test(flags) && !hasNeedlessEscape(pattern)) continue;
    const index = shielding.removed.regexps.push(shielding.tree.textOf(literal)) - 1;
    shielding.replace(literal, ` ${shielding.whole.markers.regexp}(${index})`);
  }
}
