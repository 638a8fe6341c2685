// A source may name another by its built path, to start it as a worker or a process:
//
//   new Worker(new URL('./worker.js', import.meta.url))        fork(path.join(__dirname, 'child.js'))
//
// tsc writes a script for every source, but a build writes one only for each entry.
import path from 'node:path';
import ts from '#typescript';
import { warning, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanAt } from '../diagnostics/span.js';
import { displayPath, isSourcePath, realPath, toPosix, withoutExtension } from './paths.js';
import { sourceWithStem } from './source-of-output.js';

const OWN_PLACE = /\bimport\.meta\.(url|dirname|resolve)\b|\b__dirname\b/;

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

/** A warning for each path, relative to the running script, of a source that is no entry. */
export function unbuiltScripts(file: ts.SourceFile, entries: readonly string[]): Diagnostic[] {
  if (!isSourcePath(file.fileName) || !OWN_PLACE.test(file.text)) return [];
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
    if (!source || entries.map(toPosix).includes(toPosix(realPath(source)))) return [];
    return warning('unbuilt-script', `${displayPath(source)} is named by its path, but no script is written for it`, {
      span: spanAt(file, string.getStart(file), string.getWidth(file)),
      remedy: 'name its output in "exports" of package.json, or make it an entry',
    });
  });
}
