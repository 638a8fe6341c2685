import path from 'node:path';
import ts from '#typescript';
import { ClosurizeError, inputError, type Span } from '../../diagnostics/diagnostic.js';
import { spanAt } from '../../diagnostics/span.js';
import { outlineOfJson } from '../json.js';
import { displayPath, isDeclarationPath, isInNodeModules, isInside } from '../paths.js';
import { readText } from '../read-text.js';
import { fromTypeScript } from './typescript-diagnostic.js';

/** Levels of syntax. Each later step recurses over the tree, and must fit on the stack. */
export const MAX_NESTING = 500;

const LIBRARY_FOLDER = path.dirname(ts.getDefaultLibFilePath({}));

/** `lib.*.d.ts` never changes, and parsing it is most of the cost of loading a small project. */
const libraryFiles = new Map<string, ts.SourceFile>();

function tooDeep(file: string, span?: Span): ClosurizeError {
  return inputError(
    'nesting-too-deep',
    `${displayPath(file)} nests too deeply: the limit is ${MAX_NESTING} levels at most`,
    {
      span,
      remedy: 'move the inner parts into variables or functions',
    },
  );
}

/** `a + b + c` leans left, but is flat to its author, and each level takes less of the stack. */
function depthStep(parent: ts.Node, child: ts.Node): number {
  return ts.isBinaryExpression(parent) && ts.isBinaryExpression(child) && parent.left === child ? 0.5 : 1;
}

function refuseDeepNesting(file: ts.SourceFile): void {
  const pending: [ts.Node, number][] = [[file, 0]];
  while (pending.length > 0) {
    const [node, depth] = pending.pop()!;
    if (depth > MAX_NESTING) throw tooDeep(file.fileName, spanAt(file, node.getStart(file)));
    ts.forEachChild(node, (child) => void pending.push([child, depth + depthStep(node, child)]));
  }
}

/** Names the file if work on it overflows the stack, as the type checker can even within the limit. */
export function withinStack<Result>(file: string | (() => string), work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The parser clears its state only when it reaches the end of a file.
    ts.createSourceFile('empty.ts', '', ts.ScriptTarget.Latest);
    throw tooDeep(typeof file === 'string' ? file : file());
  }
}

/** Doc comments take long to parse, bind and check, and carry types only in JavaScript. */
export const DOCS_WITH_TYPES = ts.JSDocParsingMode.ParseForTypeInfo;

/** An incremental check compares the versions of files, and the text itself serves as one. */
function parse(file: string, text: string, options: ts.CreateSourceFileOptions): ts.SourceFile {
  return ts.createLanguageServiceSourceFile(file, ts.ScriptSnapshot.fromString(text), options, text, false);
}

/** Parses a file of the program, or hands back `previous` if its text is the same. */
export function parseSource(
  file: string,
  options: ts.CreateSourceFileOptions,
  previous?: ts.SourceFile,
): ts.SourceFile {
  const withoutDocs = { ...options, jsDocParsingMode: DOCS_WITH_TYPES };
  if (isInside(LIBRARY_FOLDER, file) && path.basename(file).startsWith('lib.')) {
    if (!libraryFiles.has(file)) libraryFiles.set(file, parse(file, readText(file), withoutDocs));
    return libraryFiles.get(file)!;
  }
  const text = file.endsWith('.json') ? outlineOfJson(readText(file)) : readText(file);
  if (previous?.text === text && previous.impliedNodeFormat === options.impliedNodeFormat) return previous;
  const isDependency = isInNodeModules(file) && isDeclarationPath(file);
  const source = withinStack(file, () => parse(file, text, isDependency ? withoutDocs : options));
  if (!isDependency) refuseDeepNesting(source);
  return source;
}

/** Reads a JSON object that may have comments and trailing commas. */
export function readJsonObject(file: string, errorCode: string): Record<string, unknown> {
  const text = readText(file);
  const { config, error } = withinStack(file, () => ts.parseConfigFileTextToJson(file, text));
  if (error) throw new ClosurizeError([fromTypeScript(errorCode, error, 'the file must hold one JSON object')]);
  return config;
}
