import path from 'node:path';
import type { BuildResult } from '../build.js';
import { renderPosition } from '../diagnostics/render.js';
import { printDiagnostics, printMessage, printResult } from './print.js';

function formatSize(bytes: number): string {
  return bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`;
}

function isScript(file: string): boolean {
  return /(?<!\.externs)\.[cm]?js$/.test(file);
}

function renderCostliest({ span, text, bytes }: NonNullable<BuildResult['costliest']>, cwd: string): string {
  const place = span ? `${renderPosition(span, cwd)} ` : '';
  return `one cause keeps names worth ${formatSize(bytes)}: ${place}${text}; see closurize explain`;
}

/** One line for each script, and a count of the files that come with them. */
function renderReport(
  { files, kept, renamed, costliest, gaveUp }: BuildResult,
  cwd: string,
  milliseconds: number,
): string {
  const rows = files
    .filter((file) => isScript(file.path))
    .map((file) => ({ ...file, name: path.relative(cwd, file.path).replaceAll(path.sep, '/') }));
  const width = Math.max(0, ...rows.map(({ name }) => name.length));
  const others = files.length - rows.length;
  return [
    ...rows.map(
      ({ name, bytes, gzipBytes }) =>
        `${name.padEnd(width)}  ${formatSize(bytes).padStart(9)}  ${formatSize(gzipBytes).padStart(9)} gzip`,
    ),
    ...(others > 0 ? [`and ${others} more: declarations, externs or maps`] : []),
    `names: ${renamed} renamed, ${kept} kept; built in ${(milliseconds / 1000).toFixed(1)} s`,
    ...(gaveUp ? ['the analysis by value gave up, so names were judged by name alone; see closurize explain'] : []),
    ...(costliest ? [renderCostliest(costliest, cwd)] : []),
  ].join('\n');
}

export function printReport(result: BuildResult, milliseconds: number): void {
  result.inferred.forEach(printMessage);
  printDiagnostics(result.warnings);
  printResult(renderReport(result, process.cwd(), milliseconds));
}
