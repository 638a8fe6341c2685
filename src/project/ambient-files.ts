import path from 'node:path';
import { writtenFiles } from './output-record.js';
import { ancestors, isDeclarationPath, isInside, isSourcePath } from './paths.js';
import { readText } from './read-text.js';
import type { Tsconfig } from './tsconfig.js';

const AUGMENTS = /^\s*(declare\s+(global|module)\b|export\s+as\s+namespace\b|\/\/\/\s*<reference\s+(types|lib))/m;
const MODULE_SYNTAX = /^(import|export)\b/m;

function declaresGlobals(file: string): boolean {
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    if (isDeclarationPath(file)) throw error;
    // A source that nothing imports cannot fail the build.
    return false;
  }
  return AUGMENTS.test(text) || !MODULE_SYNTAX.test(text);
}

/**
 * The files of a tsconfig that can affect the entries' types without being imported. Leaving the rest out saves
 * loading tests and all that they import.
 */
export function ambientFiles(tsconfig: Tsconfig, entries: readonly string[], outDir: string): string[] {
  const holdsOnlyOutput = !entries.some((entry) => isInside(outDir, entry));
  const candidates = tsconfig.fileNames
    .filter((file) => (isDeclarationPath(file) || isSourcePath(file)) && !(holdsOnlyOutput && isInside(outDir, file)))
    .filter(declaresGlobals);
  // Earlier output, in any folder, would declare the sources' globals a second time.
  const folders = new Set(candidates.flatMap((file) => ancestors(path.dirname(file))));
  const written = new Set([...folders].flatMap(writtenFiles));
  return candidates.filter((file) => !written.has(path.resolve(file)));
}
