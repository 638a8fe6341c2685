// The one place where input is decoded, so that every kind of file is read alike.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { inputError, type ClosurizeError } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import { displayPath, isDeclarationPath, isInNodeModules } from './paths.js';

const MEBIBYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 32 * MEBIBYTE;
const SAVE_AS_UTF8 = 'save the file as UTF-8';

function readBytes(file: string): Buffer {
  const name = displayPath(file);
  if (!fs.existsSync(file)) throw inputError('missing-file', `cannot find ${name}`, { remedy: 'check the path' });
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw inputError('unreadable-file', `${name} is not a file`, { remedy: 'check the path' });
  if (stats.size > MAX_FILE_BYTES) {
    throw inputError('file-too-large', `${name} is larger than ${MAX_FILE_BYTES / MEBIBYTE} MiB`, {
      remedy: 'split the file, or load its data at run time',
    });
  }
  try {
    return fs.readFileSync(file);
  } catch (error) {
    throw inputError('unreadable-file', `cannot read ${name}: ${(error as Error).message.split(',')[0]}`, {
      remedy: 'check its permissions',
    });
  }
}

/** With no byte-order mark, UTF-16 shows in the zero byte beside each ASCII character. */
function detectEncoding(bytes: Buffer): string {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(mark)) return 'utf-32';
  if (/^(fffe|..00..00)/.test(mark)) return 'utf-16le';
  return /^(feff|00..00..)/.test(mark) ? 'utf-16be' : 'utf-8';
}

function notUtf8(file: string, bytes: Buffer): ClosurizeError {
  const text = bytes.toString('utf8');
  const recoded = Buffer.from(text);
  const firstChange = bytes.findIndex((byte, at) => byte !== recoded[at]);
  const offset = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, firstChange), { stream: true });
  return inputError('bad-encoding', `${displayPath(file)} is neither UTF-8 nor UTF-16`, {
    span: spanInText(file, text, offset.length),
    remedy: `${SAVE_AS_UTF8}: its code page cannot be told from its bytes`,
  });
}

function decode(file: string, bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  if (encoding === 'utf-8') {
    // The user cannot mend a dependency's declarations, and none of their text reaches the output.
    if (!isUtf8(bytes) && !(isInNodeModules(file) && isDeclarationPath(file))) throw notUtf8(file, bytes);
    return bytes.toString('utf8').replace(/^\uFEFF/, '');
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw inputError('bad-encoding', `${displayPath(file)} is neither UTF-8 nor UTF-16`, { remedy: SAVE_AS_UTF8 });
  }
}

/** A file's text, with no byte-order mark and with `\n` for line ends. */
export function readText(file: string): string {
  return decode(file, readBytes(file)).replace(/\r\n?/g, '\n');
}
