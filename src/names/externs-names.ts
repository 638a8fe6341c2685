import ts from '#typescript';
import { spanAt } from '../diagnostics/span.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import type { Mention } from './requested.js';
import { propertyNameOf } from './spellings.js';

/** A key of a record type in JSDoc: `{{width: number}}`. */
const RECORD_KEY = /(?<=[{,][\s*]*)[\p{ID_Start}$_][\p{ID_Continue}$]*(?=\s*:)/gu;

/** The properties that the `--externs` files declare. Closure cannot keep them itself, since it sees placeholders. */
export function externsNames({ options }: Project): [string, Mention][] {
  return options.externs.flatMap((path) => {
    const file = ts.createSourceFile(path, readText(path), ts.ScriptTarget.Latest, true, ts.ScriptKind.JS);
    const found = [...file.text.matchAll(RECORD_KEY)].map(({ 0: name, index }): [string, number] => [name, index]);
    const visit = (node: ts.Node): void => {
      const name = propertyNameOf(node);
      if (name && (ts.isIdentifier(name) || ts.isStringLiteralLike(name))) found.push([name.text, name.getStart()]);
      ts.forEachChild(node, visit);
    };
    visit(file);
    return found.map(([name, at]): [string, Mention] => [
      name,
      { span: spanAt(file, at, name.length), text: 'these externs declare it' },
    ]);
  });
}
