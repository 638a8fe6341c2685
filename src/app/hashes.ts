// The bundler hashed each chunk before we changed it. A new hash covers the chunk's new text and that of every hashed
// chunk that it names, directly or not. It is as long as the old one, so putting it in moves nothing in a source map.
import { createHash } from 'node:crypto';
import type { Bundle, BundleChunk } from './bundle.js';

const ALPHABETS: Record<Bundle['hashCharacters'], string> = {
  base64: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_',
  base36: 'abcdefghijklmnopqrstuvwxyz0123456789',
  base32: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567',
  hex: '0123456789abcdef',
};

/** At 32 bits or more, a hash does not occur in a bundle by chance. */
const DISTINCTIVE_LENGTH = 8;

type Hashed = Pick<BundleChunk, 'fileName' | 'hash' | 'code'>;

/** The text by which a chunk is known wherever its name stands, however the rest of the name is escaped there. */
function tokenOf({ fileName, hash }: Hashed): string {
  if (hash!.length >= DISTINCTIVE_LENGTH) return hash!;
  const at = fileName.lastIndexOf(hash!);
  return /[\w.-]*$/.exec(fileName.slice(0, at))![0] + /^[\w.-]*/.exec(fileName.slice(at))![0];
}

function anyOf(texts: string[]): RegExp {
  const longestFirst = texts.toSorted((a, b) => b.length - a.length);
  return new RegExp(longestFirst.map((text) => text.replace(/[.+]/g, '\\$&')).join('|'), 'g');
}

export function replacer(replacements: ReadonlyMap<string, string>): (text: string) => string {
  if (!replacements.size) return (text) => text;
  const pattern = anyOf([...replacements.keys()]);
  return (text) => text.replace(pattern, (found) => replacements.get(found)!);
}

/** A function that puts the new hashes in the place of the old. */
export function rehasher(chunks: readonly Hashed[], characters: Bundle['hashCharacters']): (text: string) => string {
  const hashed = new Map(chunks.filter(({ hash }) => hash).map((chunk) => [tokenOf(chunk), chunk]));
  const pattern = anyOf([...hashed.keys()]);
  const contents = new Map(
    [...hashed].map(([token, { fileName, code }]) => {
      const digest = createHash('sha256').update(`${fileName}\n${code}`.replace(pattern, '\0')).digest('hex');
      return [token, { digest, mentions: code.match(pattern) ?? [] }];
    }),
  );

  const newTokens = new Map<string, string>();
  const taken = new Set<string>();
  for (const [token, { hash }] of hashed) {
    const reached = new Map([[token, 0]]);
    let summary = '';
    for (const each of reached.keys()) {
      const { digest, mentions } = contents.get(each)!;
      for (const mention of mentions) if (!reached.has(mention)) reached.set(mention, reached.size);
      summary += `${digest}${mentions.map((mention) => reached.get(mention))};`;
    }
    const alphabet = ALPHABETS[characters];
    for (; !newTokens.has(token); summary += ';') {
      const bytes = [...createHash('sha512').update(summary).digest().subarray(0, hash!.length)];
      const newToken = token.replace(hash!, bytes.map((byte) => alphabet[byte % alphabet.length]).join(''));
      // Some file systems ignore case.
      if (!taken.has(newToken.toLowerCase())) newTokens.set(token, newToken);
      taken.add(newToken.toLowerCase());
    }
  }
  return replacer(newTokens);
}

/** A UUID of version 4, as the bundlers make. */
export function debugIdOf(code: string): string {
  const digits = createHash('sha256').update(code).digest('hex');
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

/** Each `integrity` value of a chunk's old text, with that of its new text. */
export function integrityChanges(before: string, after: string): [string, string][] {
  const integrity = (algorithm: string, text: string): string =>
    `${algorithm}-${createHash(algorithm).update(text).digest('base64')}`;
  return ['sha256', 'sha384', 'sha512'].map((algorithm) => [integrity(algorithm, before), integrity(algorithm, after)]);
}
