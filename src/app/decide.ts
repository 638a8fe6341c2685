import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Mapped } from '../link/edits.js';
import type { Renamed } from '../names/verdicts.js';
import type { Module } from './prepare.js';

export function decideBundleNames(
  chunks: Module[],
  settings: { resolve(specifier: string, importer: string): string | undefined } & Record<string, unknown>,
): {
  chunks: Mapped[];
  properties: Map<string, Renamed>;
  keep: Set<string>;
  warnings: Diagnostic[];
  causes(): unknown[];
} {
  void settings;
  return { chunks, properties: new Map(), keep: new Set(), warnings: [], causes: () => [] };
}
