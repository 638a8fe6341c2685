// Imports that TypeScript does not follow, but that load the package's own modules all the same:
//
//   import(`./locales/${name}.js`)        const { version } = require('../package.json')
//
// So do the imports of the package's plain JavaScript.
import path from 'node:path';
import ts from '#typescript';
import { warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanAt } from '../../diagnostics/span.js';
import { isRelative } from './external.js';
import { filesBelow, isDeclarationPath, isInNodeModules, isSourcePath, isTestPath, toPosix } from '../paths.js';

/** The text of a computed specifier, with `undefined` for each part that is known only at run time. */
export type SpecifierPattern = (string | undefined)[];

export const MAY_HIDE_IMPORTS =
  /\brequire\s*\(\s*["'`]\.|\bimport\s*\((\s|\/\*([^*]|\*(?!\/))*\*\/|\/\/.*\n)*(`\.|["']\.[^"'\n]*["']\s*\+)/;

/** Asks a bundler to leave the import for run time. */
export const IGNORE_HINT = /@vite-ignore|(webpack|turbopack)Ignore:\s*true/;

export function patternOf(node: ts.Expression): SpecifierPattern {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node))
    return [node.head.text, ...node.templateSpans.flatMap(({ literal }) => [undefined, literal.text])];
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? [...patternOf(node.left), ...patternOf(node.right)] : [undefined];
}

export function matcherOf(pattern: SpecifierPattern): RegExp {
  return new RegExp(`^${pattern.map((part) => part?.replace(/[^\w]/g, '\\$&') ?? '.*').join('')}$`);
}

/** The ways to name a file in an import, whatever the module resolution. */
function spellingsOf(file: string): string[] {
  const script = file.replace(/\.([cm]?)tsx?$/, '.$1js');
  const stem = script.replace(/\.(js|json)$/, '');
  return [...new Set([script, file, stem, stem.replace(/\/index$/, '')])];
}

/** The specifiers that a pattern can spell, of the files for which `isCandidate` holds. */
export function specifiersMatching(
  pattern: SpecifierPattern,
  importer: string,
  isCandidate: (file: string) => boolean,
): string[] {
  const [start] = pattern;
  if (!start || !/^\.\.?\//.test(start) || !pattern.includes(undefined)) return [];
  const written = start.slice(0, start.lastIndexOf('/') + 1);
  const folder = path.resolve(importer, '..', written);
  const matcher = matcherOf(pattern);
  return filesBelow(folder, ['.ts', '.tsx', '.mts', '.cts', '.js', '.mjs', '.cjs', '.json'])
    .filter((file) => !isDeclarationPath(file) && !isTestPath(path.relative(folder, file)))
    .map((file) => ({ file, names: spellingsOf(written + toPosix(path.relative(folder, file))) }))
    .map(({ file, names }) => ({ file, names: names.filter((name) => matcher.test(name)) }))
    .flatMap(({ file, names }) => (names.length > 0 && isCandidate(file) ? names : []));
}

/** The specifiers of a source or of plain JavaScript that TypeScript leaves out of the program. */
export function hiddenSpecifiers(file: ts.SourceFile, isCandidate: (file: string) => boolean): string[] {
  const isPlain = !isSourcePath(file.fileName);
  const specifiers = isPlain ? ts.preProcessFile(file.text, true, true).importedFiles.map((each) => each.fileName) : [];
  const visit = (node: ts.Node): void => {
    const [argument] = ts.isCallExpression(node) ? node.arguments : [];
    const callee = argument && (node as ts.CallExpression).expression;
    if (callee?.kind === ts.SyntaxKind.ImportKeyword && !IGNORE_HINT.test(file.text.slice(node.pos, node.end))) {
      specifiers.push(...specifiersMatching(patternOf(argument!), file.fileName, isCandidate));
    } else if (callee && ts.isIdentifier(callee) && callee.text === 'require' && ts.isStringLiteralLike(argument!)) {
      if (isRelative(argument.text)) specifiers.push(argument.text);
    }
    ts.forEachChild(node, visit);
  };
  if (MAY_HIDE_IMPORTS.test(file.text) && !isInNodeModules(file.fileName)) visit(file);
  return [...new Set(specifiers)];
}

/** A bundled source runs when its importer loads, which is sooner than a `require` in a function or a branch asks. */
export function eagerRequires(file: ts.SourceFile, isBundled: (specifier: string) => boolean): Diagnostic[] {
  if (!MAY_HIDE_IMPORTS.test(file.text) || file.text.includes('createRequire')) return [];
  const warnings: Diagnostic[] = [];
  const visit = (node: ts.Node, isDeferred: boolean): void => {
    const [argument] = ts.isCallExpression(node) && node.expression.getText(file) === 'require' ? node.arguments : [];
    if (isDeferred && argument && ts.isStringLiteralLike(argument) && isBundled(argument.text)) {
      warnings.push(
        warning('eager-require', `"${argument.text}" is bundled, and so runs when this module loads`, {
          span: spanAt(file, argument.getStart(file), argument.getWidth(file)),
          remedy: 'if it must run later, or not at all, load it with import()',
        }),
      );
    }
    const defers = [ts.isFunctionLike, ts.isIfStatement, ts.isTryStatement, ts.isConditionalExpression];
    ts.forEachChild(node, (child) => visit(child, isDeferred || defers.some((is) => is(node))));
  };
  visit(file, false);
  return warnings;
}
