// What makes a CommonJS script behave as tsc's does.
import type { InteropType, OutputChunk } from 'rollup';
import ts from '#typescript';
import { exportsOneValue } from '../project/typescript/module-syntax.js';
import { importsOfCommonJs } from '../project/imports/node-interop.js';
import type { Project } from '../project/project.js';
import { exportsHint } from './exports-hint.js';

/**
 * `import x = require('x')` is linked as a default or a namespace import, which must then give the module's own value.
 * Any other import unwraps a module that has `__esModule`, unless it follows Node's rules.
 */
export function interopOfImports(project: Project): (specifier: string) => InteropType {
  const { sources, importsOf, checker, externalName } = project;
  const asInNode = new Set(importsOfCommonJs(project, project.moduleKind));
  const [required, imported] = [new Map<string, InteropType>(), new Set<string>()];
  for (const [file, { specifier }] of [...sources].flatMap((each) =>
    importsOf(each).map((one) => [each, one] as const),
  )) {
    const name = externalName(specifier.text, file.fileName) ?? specifier.text;
    const parent: ts.Node | undefined = specifier.parent;
    const clause = parent && ts.isImportDeclaration(parent) ? parent.importClause : undefined;
    if (parent && ts.isExternalModuleReference(parent))
      required.set(name, exportsOneValue(checker, specifier) ? 'default' : 'esModule');
    else if (asInNode.has(specifier)) required.set(name, 'default');
    else if (clause?.name && clause.phaseModifier !== ts.SyntaxKind.TypeKeyword) imported.add(name);
  }
  return (specifier) => (!imported.has(specifier) && required.get(specifier)) || 'auto';
}

export const IMPORT_META: Record<string, string> = {
  url: "require('node:url').pathToFileURL(__filename).href",
  dirname: '__dirname',
  filename: '__filename',
};

export const GETTER_EXPORT = /^(\s*Object\.defineProperty\()exports(?=, (["'])(?!__esModule\2)(.*)\2, \{$)/gm;

/** Lists for Node the exports that are no plain assignments. */
export function listForNode({ exports }: OutputChunk, isAssigned: (name: string) => boolean): string | undefined {
  const names = exports.filter((name) => !name.startsWith('*') && !isAssigned(name));
  const stars = exports.filter((name) => name.startsWith('*')).map((name) => name.slice(1));
  return exportsHint(names, stars) || undefined;
}
