// A source may name another by its built path, to start it as a worker or to load it by a computed name:
//
//   new Worker(new URL('./worker.js', import.meta.url))        require(`./plugins/${name}`)
//
// tsc writes a script for every source, but a build writes one only for each entry.
import path from 'node:path';
import ts from '#typescript';
import { warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { spanAt } from '../../diagnostics/span.js';
import { patternOf, specifiersMatching } from '../imports/hidden-imports.js';
import { displayPath, isSourcePath, realPath, toPosix, withoutExtension } from '../paths.js';
import { sourceWithStem } from './source-of-output.js';

const OWN_PLACE = /\bimport\.meta\.(url|dirname|resolve)\b|\b__dirname\b/;
const COMPUTED_REQUIRE = /\brequire\s*\(\s*(`\.|["']\.[^"'\n]*["']\s*\+)/;

function isAmong(entries: readonly string[], source: string): boolean {
  return entries.map(toPosix).includes(toPosix(realPath(source)));
}

/** The strings in the expression that holds `node`, without the functions among its parts. */
function stringsAround(node: ts.Node): ts.LiteralLikeNode[] {
  const strings: ts.LiteralLikeNode[] = [];
  const collect = (part: ts.Node): void => {
    if (ts.isStringLiteralLike(part) || ts.isTemplateTail(part)) strings.push(part);
    else if (!ts.isFunctionLike(part)) ts.forEachChild(part, collect);
  };
  const joins = [ts.isCallOrNewExpression, ts.isBinaryExpression, ts.isTemplateSpan, ts.isTemplateExpression];
  while ([...joins, ts.isPropertyAccessExpression].some((is) => is(node.parent))) node = node.parent;
  collect(node);
  return strings;
}

function namedByPath(file: ts.SourceFile, entries: readonly string[]): Diagnostic[] {
  if (!OWN_PLACE.test(file.text)) return [];
  const strings = new Set<ts.LiteralLikeNode>();
  const visit = (node: ts.Node): void => {
    const isOwnPlace = ts.isMetaProperty(node) || (ts.isIdentifier(node) && node.text === '__dirname');
    if (isOwnPlace) for (const string of stringsAround(node)) strings.add(string);
    ts.forEachChild(node, visit);
  };
  visit(file);
  // Code that was written for a bundler starts from the folder of an entry.
  const folders = [file.fileName, ...entries].map((each) => path.dirname(each));
  return [...strings].flatMap((string) => {
    if (!/\.[cm]?[jt]s$/.test(string.text)) return [];
    const stem = withoutExtension(string.text.replace(/^\/(\.\.\/)?/, ''));
    const source = folders.map((folder) => sourceWithStem(path.join(folder, stem))).find(Boolean);
    if (!source || isAmong(entries, source)) return [];
    return warning('unbuilt-script', `${displayPath(source)} is named by its path, but no script is written for it`, {
      span: spanAt(file, string.getStart(file), string.getWidth(file)),
      remedy: 'name its output in "exports" of package.json, or make it an entry',
    });
  });
}

function computedRequires(file: ts.SourceFile, entries: readonly string[]): Diagnostic[] {
  if (!COMPUTED_REQUIRE.test(file.text)) return [];
  const warnings: Diagnostic[] = [];
  const isUnbuilt = (other: string): boolean => isSourcePath(other) && !isAmong(entries, other);
  const visit = (node: ts.Node): void => {
    const [argument] = ts.isCallExpression(node) && node.expression.getText(file) === 'require' ? node.arguments : [];
    const [specifier] = argument ? specifiersMatching(patternOf(argument), file.fileName, isUnbuilt) : [];
    if (specifier) {
      warnings.push(
        warning('unbuilt-script', `this can require "${specifier}", but no script is written for it`, {
          span: spanAt(file, argument!.getStart(file), argument!.getWidth(file)),
          remedy: 'load it with import(), which gets a chunk for each module that it can name',
        }),
      );
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  return warnings;
}

/** A warning for each place where a source names the script of another that is no entry. */
export function unbuiltScripts(file: ts.SourceFile, entries: readonly string[]): Diagnostic[] {
  return isSourcePath(file.fileName) ? [...namedByPath(file, entries), ...computedRequires(file, entries)] : [];
}
