import path from 'node:path';
import { gzipSync } from 'node:zlib';
import remapping from '@jridgewell/remapping';
import MagicString from 'magic-string';
import { takeOutSupport } from '../annotate/take-out-support.js';
import { markersWith } from '../closure/markers.js';
import { inputError, usageError } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import { unusedName } from '../jsdoc/identifiers.js';
import { edited, type Mapped } from '../syntax/edits.js';
import { syntaxTargetOf } from '../link/syntax-target.js';
import { Tree } from '../syntax/tree.js';
import { exportsHintIn } from '../output/exports-hint.js';
import { finish } from '../output/finish.js';
import { replaceFiles } from '../output/replace-files.js';
import { displayPath, isFile } from '../project/paths.js';
import { readText } from '../project/read-text.js';

export interface FinishOptions {
  /** The file that the stock compiler wrote. A source map beside it, named `<input>.map`, is carried on. */
  input: string;
  /** Where to write, which may be `input`. Without it, nothing is written. */
  outFile?: string;
  cwd?: string;
}

export interface FinishResult {
  text: string;
  gzipBytes: number;
  inputGzipBytes: number;
}

const MAP_LINK = /^\/\/# sourceMappingURL=.*\s*$(?![^])/m;

const gzipSize = (text: string): number => gzipSync(text, { level: 9 }).length;

function parsed(file: string, code: string): Tree {
  try {
    return new Tree(code);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw inputError('syntax-error', `the input is not JavaScript: ${error.message.replace(/ \(.*\)$/, '')}`, {
      span: spanInText(file, code, (error as SyntaxError & { pos: number }).pos),
      remedy: 'pass the file that the stock compiler wrote',
    });
  }
}

function readMap(file: string): Mapped['maps'] {
  if (!isFile(file)) return undefined;
  try {
    return [remapping(readText(file), () => null) as never];
  } catch {
    throw inputError('syntax-error', `${displayPath(file)} is not a source map`, {
      remedy: 'delete it, or compile again with --create_source_map',
    });
  }
}

async function minified(source: Mapped, tree: Tree): Promise<Mapped> {
  const plain = takeOutSupport(tree).after(source);
  const syntaxTarget = syntaxTargetOf([tree]);
  // The minifier writes nothing older than ES2015.
  if (syntaxTarget === undefined) return plain;
  const markers = markersWith(unusedName('$cz$', (prefix) => source.code.includes(prefix)));
  const settings = { syntaxTarget, options: { level: 'advanced' }, asciiOnly: true } as const;
  // The top level of a script may hold globals.
  const isModule =
    tree.root.body.some(({ type }) => /^(Import|Export)/.test(type)) ||
    tree.all('MetaProperty').some(({ meta }) => meta.name === 'import');
  const result = await finish(settings, plain, isModule ? 'esm' : 'iife', markers);

  // The compiler starts each licence on a line of its own.
  const notices = tree.comments.filter(({ value }) => value.startsWith('\n')).map(({ value }) => `/*${value}*/\n`);
  const text = new MagicString(result.code);
  text.appendLeft(/^(#!.*\n)?/.exec(result.code)![0].length, notices.join(''));
  const listed = exportsHintIn(source.code);
  return edited(result, text.append(listed ? `${listed}\n` : ''));
}

/** Gives what the stock compiler made of annotated modules the last steps of a build. */
export async function finishCompiled({ input, outFile, cwd = '.' }: FinishOptions): Promise<FinishResult> {
  const given = { input, cwd, ...(outFile !== undefined && { outFile }) };
  for (const [key, value] of Object.entries(given)) {
    if (typeof value !== 'string' || !value) throw usageError('bad-option', `${key} must be a text that is not empty`);
  }
  const file = path.resolve(cwd, input);
  if (!isFile(file)) {
    throw inputError('missing-file', `cannot find ${displayPath(file)}`, {
      remedy: "pass the compiler's --js_output_file",
    });
  }
  const before = readText(file);
  const target = outFile && path.resolve(cwd, outFile);
  const tree = parsed(file, before);
  const { code, maps } = await minified({ code: before, maps: target ? readMap(`${file}.map`) : undefined }, tree);
  const bare = code.replace(MAP_LINK, '');
  const text =
    target && maps ? `${bare.trimEnd()}\n//# sourceMappingURL=${encodeURI(path.basename(target))}.map\n` : bare;
  if (target) {
    const map = maps && { ...remapping(maps as never, () => null), file: path.basename(target) };
    replaceFiles([{ file: target, text }, ...(map ? [{ file: `${target}.map`, text: JSON.stringify(map) }] : [])]);
  }
  return { text, gzipBytes: gzipSize(text), inputGzipBytes: gzipSize(before) };
}
