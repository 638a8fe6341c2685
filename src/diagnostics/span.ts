import type ts from 'typescript';
import type { Span } from './diagnostic.js';

export function spanAt(file: ts.SourceFile, start: number, length = 1): Span {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  const lineText = file.text.slice(start - character, file.getLineEndOfPosition(start));
  return { file: file.fileName, line: line + 1, column: character + 1, length, lineText };
}

export function spanOf(node: ts.Node): Span {
  return spanAt(node.getSourceFile(), node.getStart(), node.getWidth());
}

/** For a file that TypeScript has not parsed. */
export function spanInText(file: string, text: string, start: number, length = 1): Span {
  const before = text.slice(0, start).split('\n');
  const head = before.at(-1)!;
  const lineEnd = text.indexOf('\n', start);
  const lineText = text.slice(start - head.length, lineEnd < 0 ? undefined : lineEnd);
  return { file, line: before.length, column: head.length + 1, length, lineText };
}
