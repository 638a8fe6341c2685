import fs from 'node:fs';
import path from 'node:path';
import { readRecord } from './output-record.js';
import { isDeclarationPath, isInside, isSourcePath } from './paths.js';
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
  const written = new Set(readRecord(outDir).map((file) => path.resolve(outDir, file.path)));
  const holdsOnlyOutput = fs.existsSync(outDir) && !entries.some((entry) => isInside(outDir, entry));
  const isOutput = (file: string): boolean =>
    written.has(path.resolve(file)) || (holdsOnlyOutput && isInside(outDir, file));
  return tsconfig.fileNames.filter(
    (file) => (isDeclarationPath(file) || isSourcePath(file)) && !isOutput(file) && declaresGlobals(file),
  );
}
