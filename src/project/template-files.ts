import path from 'node:path';
import { globSync } from 'tinyglobby';
import { inputError } from '../diagnostics/diagnostic.js';
import type { ResolvedOptions } from './options/options.js';
import { isFile, toPosix } from './paths.js';

/** A pattern that matches nothing is an error, since the names that it was meant to keep would be lost in silence. */
export function findTemplateFiles({ templates, cwd }: ResolvedOptions): string[] {
  const patterns = templates.map(toPosix);
  const excluded = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => pattern.slice(1));
  const matches = (pattern: string): string[] => {
    if (isFile(path.resolve(cwd, pattern))) return [pattern];
    const ignore = pattern.includes('node_modules') ? excluded : [...excluded, '**/node_modules/**'];
    const files = globSync(pattern, { cwd, ignore });
    if (files.length > 0) return files;
    throw inputError('missing-file', `no template matches "${pattern}"`, {
      remedy: 'give --templates a pattern relative to the working folder, such as "src/**/*.html"',
    });
  };
  const files = patterns.filter((pattern) => !pattern.startsWith('!')).flatMap(matches);
  return [...new Set(files.map((file) => path.resolve(cwd, file)))].sort();
}
