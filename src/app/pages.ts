// What HTML pages add to a bundle: names that their inline code uses, and scripts that the bundler never saw.
import { SAXParser, type StartTag } from 'parse5-sax-parser';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import { findBindings, type Binding } from '../names/templates/bindings.js';

export interface Page {
  file: string;
  html: string;
}

export interface PageFacts {
  named: Map<string, { text: string; span: Span }>;
  /** Whether a page has inline code, or bindings that a framework runs. */
  hasCode: boolean;
  /** The `src` of each script. */
  sources: string[];
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;
const DATA_TYPES = /json|importmap|speculationrules/i;

const attribute = ({ attrs }: StartTag, name: string): string | undefined =>
  attrs.find((each) => each.name === name)?.value;

function findScripts(html: string): { inline: Binding[]; sources: string[] } {
  const [inline, sources]: [Binding[], string[]] = [[], []];
  let script: Binding | undefined;
  const parser = new SAXParser({ sourceCodeLocationInfo: true });
  parser.on('startTag', (tag) => {
    const { startOffset, endOffset } = tag.sourceCodeLocation!;
    for (const { name, value } of tag.attrs)
      if (name === 'srcdoc' || /^\s*javascript:/i.test(value)) inline.push({ code: value, offset: startOffset });
    if (tag.tagName !== 'script' || DATA_TYPES.test(attribute(tag, 'type') ?? '')) return;
    const source = attribute(tag, 'src');
    if (source === undefined) inline.push((script = { code: '', offset: endOffset }));
    else sources.push(source);
  });
  // Long text arrives in pieces.
  parser.on('text', ({ text }) => script && (script.code += text));
  parser.on('endTag', () => (script = undefined));
  // The comment makes the parser hand over the last text at once.
  parser.write(`${html}</script><!---->`);
  return { inline, sources };
}

export function readPages(pages: readonly Page[]): PageFacts {
  const facts: PageFacts = { named: new Map(), hasCode: false, sources: [] };
  for (const { file, html } of pages) {
    const note = (text: string, { code, offset }: Binding): void => {
      for (const { 0: name, index } of code.matchAll(WORD)) {
        facts.hasCode = true;
        if (facts.named.has(name)) continue;
        // Character references shift offsets, so a name is looked for from where it would be without them.
        const start = Math.max(offset, html.indexOf(name, offset + index));
        facts.named.set(name, { text, span: spanInText(file, html, start, name.length) });
      }
    };
    const { inline, sources } = findScripts(html);
    for (const script of inline) note("a page's script uses it here", script);
    for (const binding of findBindings(html)) note('a handler or a binding uses it here', binding);
    facts.sources.push(...sources);
  }
  return facts;
}
