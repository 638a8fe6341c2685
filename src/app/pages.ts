// The names that the inline code of HTML pages uses.
import { SAXParser, type StartTag } from 'parse5-sax-parser';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import { findBindings, type Binding } from '../names/templates/bindings.js';

export interface Page {
  file: string;
  html: string;
}

type Named = Map<string, { text: string; span: Span }>;

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const DATA_TYPES = /json|importmap|speculationrules/i;

const attribute = ({ attrs }: StartTag, name: string): string | undefined =>
  attrs.find((each) => each.name === name)?.value;

function findInlineScripts(html: string): Binding[] {
  const inline: Binding[] = [];
  let script: Binding | undefined;
  const parser = new SAXParser({ sourceCodeLocationInfo: true });
  parser.on('startTag', (tag) => {
    const { startOffset, endOffset } = tag.sourceCodeLocation!;
    for (const { name, value } of tag.attrs)
      if (name === 'srcdoc' || /^\s*javascript:/i.test(value)) inline.push({ code: value, offset: startOffset });
    if (tag.tagName !== 'script' || DATA_TYPES.test(attribute(tag, 'type') ?? '')) return;
    if (attribute(tag, 'src') === undefined) inline.push((script = { code: '', offset: endOffset }));
  });
  // Long text arrives in pieces.
  parser.on('text', ({ text }) => script && (script.code += text));
  parser.on('endTag', () => (script = undefined));
  // The comment makes the parser hand over the last text at once.
  parser.write(`${html}</script><!---->`);
  return inline;
}

export function namesInPages(pages: readonly Page[]): Named {
  const named: Named = new Map();
  for (const { file, html } of pages) {
    const note = (text: string, { code, offset }: Binding): void => {
      for (const { 0: name, index } of code.matchAll(WORD)) {
        if (named.has(name)) continue;
        // Character references shift offsets, so a name is looked for from where it would be without them.
        const start = Math.max(offset, html.indexOf(name, offset + index));
        named.set(name, { text, span: spanInText(file, html, start, name.length) });
      }
    };
    for (const script of findInlineScripts(html)) note("a page's script uses it here", script);
    for (const binding of findBindings(html)) note('a handler or a binding uses it here', binding);
  }
  return named;
}
