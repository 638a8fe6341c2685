import path from 'node:path';
import { writtenFiles } from '../package/output-record.js';
import { ancestors, isDeclarationPath, isInside, isSourcePath } from '../paths.js';
import { readText } from '../read-text.js';
import type { Targets } from '../package/targets.js';
import type { Tsconfig } from './tsconfig.js';

const AUGMENTS = /^\s*(declare\s+(global|module)\b|export\s+as\s+namespace\b|\/\/\/\s*<reference\s+(types|lib))/m;
const MODULE_SYNTAX = /^(import|export)\b/m;
const BINDS_NOTHING = /^\s*(import\s*["']|(import|export)\s*(type\s*)?\{\s*\}\s*from|\/\/\/\s*<reference\s+path)/m;
const EXPORTS_SOMETHING = /^\s*export\b(?!\s*\{\s*\})/m;

function declaresGlobals(file: string): boolean {
  let text: string;
  try {
    text = readText(file);
  } catch (error) {
    if (isDeclarationPath(file)) throw error;
    // A source that nothing imports cannot fail the build.
    return false;
  }
  // A declaration file that nothing can import from is there for the globals of what it imports.
  if (isDeclarationPath(file) && (BINDS_NOTHING.test(text) || !EXPORTS_SOMETHING.test(text))) return true;
  return AUGMENTS.test(text) || !MODULE_SYNTAX.test(text);
}

/**
 * The files of a tsconfig that can affect the entries' types without being imported. Leaving the rest out saves
 * loading tests and all that they import.
 */
export function ambientFiles(
  tsconfig: Tsconfig,
  entries: readonly string[],
  { folders: outDirs, declarations }: Targets,
): string[] {
  const onlyOutput = outDirs.filter((folder) => !entries.some((entry) => isInside(folder, entry)));
  const isOutput = (file: string): boolean =>
    onlyOutput.some((folder) => isInside(folder, file)) ||
    declarations.some((target) => target.path === path.resolve(file));
  const candidates = tsconfig.fileNames
    .filter((file) => (isDeclarationPath(file) || isSourcePath(file)) && !isOutput(file))
    .filter(declaresGlobals);
  // Earlier output, in any folder, would declare the sources' globals a second time.
  const folders = new Set(candidates.flatMap((file) => ancestors(path.dirname(file))));
  const written = new Set([...folders].flatMap(writtenFiles));
  return candidates.filter((file) => !written.has(path.resolve(file)));
}
