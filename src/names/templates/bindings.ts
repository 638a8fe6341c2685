// Finds the stretches of a template that hold code. The parser is the streaming one: a tree builder would drop
// tags that HTML forbids in their place, such as a <tr> in a custom element, and their bindings with them.
import { createRequire } from 'node:module';
import type * as sax from 'parse5-sax-parser';

export interface Binding {
  /** With character references decoded. */
  code: string;
  /** Where it starts in the template, or just before that. */
  offset: number;
}

/** Attributes that hold code: Knockout's, then the prefixes of Angular, Vue and Alpine, then Aurelia's suffixes. */
const CODE_ATTRIBUTES = [
  /^(data-bind|params)$/,
  /^([[(*:@#.]|(data-)?(ng|v|x|ko)-|(bind|on|bindon|let|ref)-|(ref|slot-scope|on[a-z]+)$)/,
  /\.(bind|trigger|for|(one|two)-way|(to|from)-view)$/,
];

/** The rest of such an attribute's name is a property of a component. */
const PROPERTY_PREFIX = /^(v-(bind|model|on):|(bind|on|bindon)-|[[(*:@.])/;

/** Angular's `@if (…) {` blocks, its `@let` lines, and the subject of an ICU message. */
const BLOCKS = [
  /(?<=@(if|else if|for|switch|case|defer)\s{0,9})\([^]{0,2000}?\)\s*(?=\{|@case|@default)/g,
  /(?<=@let\s)[^;]{0,2000};/g,
  /\{[^{},]+(?=,\s*(plural|select)\b)/g,
];
const INTERPOLATION = /\{\{(?:(?!\{\{)[^])*?\}\}+/g;

function matchesIn(text: string, pattern: RegExp, offset: number): Binding[] {
  return [...text.matchAll(pattern)].map((match) => ({ code: match[0], offset: offset + match.index }));
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function attributeBindings({ tagName, attrs, sourceCodeLocation }: sax.StartTag, html: string): Binding[] {
  const tag = sourceCodeLocation as { startOffset: number; attrs?: Record<string, { startOffset: number }> };
  const isComponent = tagName.includes('-') || /[A-Z]/.test(html.charAt(tag.startOffset + 1));
  return attrs.flatMap(({ name, value }) => {
    const offset = tag.attrs?.[name]?.startOffset ?? tag.startOffset;
    // The parser lowers the case of names, and `[itemCount]` depends on it.
    const written = html.slice(offset, offset + name.length);
    const property = (written.toLowerCase() === name ? written : name).replace(PROPERTY_PREFIX, '');
    const isCode = CODE_ATTRIBUTES.some((pattern) => pattern.test(name));
    return [
      ...(isComponent || PROPERTY_PREFIX.test(name) ? [{ code: camelCase(property), offset }] : []),
      ...(/^(\*|let-)/.test(name) ? [{ code: '$implicit', offset }] : []),
      ...(isCode ? [{ code: value, offset: offset + name.length }] : matchesIn(value, INTERPOLATION, offset)),
    ];
  });
}

/** What the text that follows a tag is. */
function contentAfter({ tagName, attrs }: sax.StartTag): 'text' | 'markup' | 'other' {
  const type = attrs.find(({ name }) => name === 'type')?.value ?? '';
  if (tagName === 'script') return /html|template|tmpl/.test(type) ? 'markup' : 'other';
  return tagName === 'noscript' ? 'markup' : tagName === 'style' ? 'other' : 'text';
}

export function findBindings(html: string): Binding[] {
  const found: Binding[][] = [];
  const texts: (Binding & { content: string })[] = [];
  let textEnd = -1;
  let content = 'text';
  // Loaded here, since most builds have no template.
  const { SAXParser } = createRequire(import.meta.url)('parse5-sax-parser') as typeof sax;
  const parser = new SAXParser({ sourceCodeLocationInfo: true });
  parser.on('startTag', (tag) => {
    found.push(attributeBindings(tag, html));
    content = contentAfter(tag);
  });
  parser.on('endTag', () => (content = 'text'));
  parser.on('comment', ({ text, sourceCodeLocation }) => {
    if (/^\s*ko\s/.test(text)) found.push([{ code: text.replace('ko', ''), offset: sourceCodeLocation!.startOffset }]);
  });
  parser.on('text', ({ text, sourceCodeLocation }) => {
    // Long text arrives in pieces.
    const { startOffset, endOffset } = sourceCodeLocation!;
    if (textEnd === startOffset) texts.at(-1)!.code += text;
    else texts.push({ code: text, offset: startOffset, content });
    textEnd = endOffset;
  });
  // The comment makes the parser hand over the last text at once.
  parser.write(`${html}<!---->`);

  for (const { code, offset, content } of texts) {
    if (content === 'text') found.push(matchesIn(code, INTERPOLATION, offset));
    if (content === 'markup')
      found.push(findBindings(code).map((inner) => ({ ...inner, offset: offset + inner.offset })));
  }
  // These may hold a `<`, where HTML would see a tag.
  found.push(matchesIn(html, INTERPOLATION, 0).filter(({ code }) => code.includes('<')));
  found.push(BLOCKS.flatMap((pattern) => matchesIn(html, pattern, 0)));
  return found.flat().sort((a, b) => a.offset - b.offset);
}
