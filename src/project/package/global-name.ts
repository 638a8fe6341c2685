import path from 'node:path';
import ts from '#typescript';
import type { Manifest } from './manifest.js';
import { isIdentifier } from '../options/validate-options.js';

/** `export as namespace` in one of the files, else the package's name in camel case. */
export function inferGlobalName(files: readonly ts.SourceFile[], manifest: Manifest): string {
  const declared = files.flatMap((file) => file.statements.filter(ts.isNamespaceExportDeclaration))[0];
  if (declared) return declared.name.text;
  const words = path.posix.basename(manifest.name ?? '').match(/[\p{L}\p{Nd}$_]+/gu) ?? ['library'];
  const name = words.map((word, at) => (at === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join('');
  return isIdentifier(name) ? name : `_${name}`;
}
