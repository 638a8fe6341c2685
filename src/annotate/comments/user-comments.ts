// Closure obeys, or warns of, any tag in a comment. Only those that are meant for it stay tags:
//
//   @returns the area      →      @return {number} the area
//   @example               →      \@example
import { inertText, printComment, type Tag } from '../../jsdoc/comment.js';

export interface UserDoc {
  /** Inert prose, with the tags that mean nothing to Closure. */
  description: string;
  /** By parameter name, and under `return`. */
  notes: Map<string, string>;
  /** The tags that were written for Closure, with their text. */
  tags: Map<string, string>;
}

/** Those that mean the same wherever they stand, also in front of an expression. */
export const FREE_TAGS = ['suppress', 'noinline', 'ngInject', 'nosideeffects', 'pureOrBreakMyCode', 'idGenerator'];
const BARE_TAGS = ['export', 'nocollapse', 'final', ...FREE_TAGS.filter((name) => name !== 'suppress')];
const LEGAL_TAGS = ['license', 'preserve'];
/** What the generated tags say already. */
const REPEATED_TAGS = ['private', 'protected', 'override', 'abstract', 'const', 'readonly', 'constructor'];
const LEADING_TAG = new RegExp(
  `^(@(?:${[...BARE_TAGS, ...REPEATED_TAGS, 'public', 'internal'].join('|')})|@(?:suppress|define|idGenerator)\\s*\\{[^}]*\\})\\s+(?=@)`,
);

export const EMPTY_DOC: UserDoc = { description: '', notes: new Map(), tags: new Map() };

/** The prose, then each tag with its text. A tag counts at the start of a line or straight after another. */
function splitBlocks(body: string): string[] {
  const blocks = [''];
  let inFence = false;
  for (const raw of body.replace(/^[*!]/, '').split(/\r?\n/)) {
    let line = raw.replace(/^\s*\*(?!\*)\s?|^\s+/, '').trimEnd();
    if (line.trimStart().startsWith('```')) inFence = !inFence;
    if (inFence || !/^\s*@[a-z]/i.test(line)) {
      blocks.push(`${blocks.pop()}\n${line}`);
      continue;
    }
    line = line.trimStart();
    for (let match = LEADING_TAG.exec(line); match; match = LEADING_TAG.exec(line)) {
      blocks.push(match[1]!);
      line = line.slice(match[0].length);
    }
    blocks.push(line);
  }
  return blocks.map((block) => block.trim());
}

/** `body` is the text between the delimiters. Notes are taken out for `parameters` only, and for `return` if listed. */
export function readUserDoc(body: string, parameters: readonly string[] = []): UserDoc {
  const [prose = '', ...blocks] = splitBlocks(body);
  const doc: UserDoc = { description: '', notes: new Map(), tags: new Map() };
  const rest = [prose];
  for (const block of blocks) {
    const [, name = '', text = ''] = /^@(\w+)\s*([^]*)$/.exec(block) ?? [];
    const [, parameter = '', note = ''] =
      /^(?:\{.*?\}\s+)?\[?([\w$]+)(?:=[^\]]*)?\]?(?![.\w$])\s*(?:- )?([^]*)$/.exec(text) ?? [];
    const [, braced, after = ''] = /^(\{[\w\s,|]*\})?\s*([^]*)$/.exec(text) ?? [];
    if (name === 'param' && parameters.includes(parameter)) doc.notes.set(parameter, inertText(note));
    else if (/^returns?$/.test(name) && parameters.includes('return')) {
      doc.notes.set('return', inertText(text.replace(/^\{[^@].*?\}(\s+|$)/, '')));
    } else if (name === 'deprecated' || LEGAL_TAGS.includes(name)) doc.tags.set(name, inertText(text));
    else if (BARE_TAGS.includes(name) || name === 'define' || (name === 'suppress' && braced)) {
      doc.tags.set(name, name === 'suppress' || name === 'idGenerator' ? (braced ?? '') : '');
      rest.push(after);
    } else if (!REPEATED_TAGS.includes(name) || text) rest.push(block);
  }
  return { ...doc, description: inertText(rest.filter(Boolean).join('\n')) };
}

/** A licence takes all the text after it, so it gets a comment of its own. */
export function printLegalComments({ tags }: UserDoc, indent: string): string[] {
  return LEGAL_TAGS.filter((name) => tags.has(name)).map((name) =>
    printComment([{ name, text: tags.get(name) }], '', indent),
  );
}

export function userTags({ tags }: UserDoc, names: readonly string[]): Tag[] {
  return names.filter((name) => tags.has(name)).map((name) => ({ name, text: tags.get(name) }));
}

/** A block comment that belongs to no declaration. */
export function printLooseComment(body: string, indent: string, passed: readonly string[]): string {
  const isDoc = body.startsWith('*');
  if (!body.includes('@') || body.startsWith('!')) return `/*${body}*/`;
  const doc = readUserDoc(body);
  const legal = printLegalComments(doc, indent);
  const isFileComment = /@file(overview)?\b/.test(body);
  const tags = isDoc && !isFileComment ? userTags(doc, passed) : [];
  if (!legal.length && !tags.length) return `/*${inertText(body)}*/`;
  // Closure keeps only the tagged part of a comment, so the words above a licence join it.
  if (legal.length) return printComment([{ name: 'license', text: legalText(doc) }], '', indent);
  return printComment(tags, doc.description, indent);
}

function legalText({ description, tags }: UserDoc): string {
  return [...LEGAL_TAGS.map((name) => tags.get(name)), description].filter(Boolean).join('\n');
}
