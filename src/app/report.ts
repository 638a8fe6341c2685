import { gzipSync } from 'node:zlib';

export interface Sizes {
  raw: number;
  gzip: number;
}

export interface Row {
  fileName: string;
  before: Sizes;
  after: Sizes;
}

const MOST_ROWS = 8;

/** Of the code alone, without an inline source map. */
export function sizesOf(script: string): Sizes {
  const code = script.replace(/^\/\/# sourceMappingURL=data:.*/m, '');
  return { raw: Buffer.byteLength(code), gzip: gzipSync(code).length };
}

export function totalOf(rows: readonly Row[], fileName = 'in all'): Row {
  const sum = (side: 'before' | 'after'): Sizes => ({
    raw: rows.reduce((total, row) => total + row[side].raw, 0),
    gzip: rows.reduce((total, row) => total + row[side].gzip, 0),
  });
  return { fileName, before: sum('before'), after: sum('after') };
}

function renderChange(before: number, after: number): string {
  const size = (bytes: number): string => (bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`).padStart(9);
  return `${size(before)} → ${size(after)}`;
}

/** The largest scripts, one row for the rest, and the total. */
export function renderSizes(rows: readonly Row[]): string {
  const shown = rows.toSorted((a, b) => b.before.raw - a.before.raw);
  if (rows.length > MOST_ROWS) {
    const rest = shown.splice(MOST_ROWS - 1);
    shown.push(totalOf(rest, `${rest.length} more`));
  }
  if (rows.length > 1) shown.push(totalOf(rows));
  const width = Math.max(...shown.map(({ fileName }) => fileName.length));
  const lines = shown.map(
    ({ fileName, before, after }) =>
      `  ${fileName.padEnd(width)} ${renderChange(before.raw, after.raw)}   gzip ${renderChange(before.gzip, after.gzip)}`,
  );
  return lines.join('\n');
}
