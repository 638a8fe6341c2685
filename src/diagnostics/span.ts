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
