import path from 'node:path';
import { SAXParser } from 'parse5-sax-parser';
import { readText } from '../project/read-text.js';

/** The files that a page's `<script src>` tags load. A path that starts with a slash starts at `root`. */
export async function pageScripts(page: string, root: string): Promise<string[]> {
  const scripts: string[] = [];
  const parser = new SAXParser();
  parser.on('startTag', ({ tagName, attrs }) => {
    const source = tagName === 'script' && attrs.find(({ name }) => name === 'src')?.value;
    if (source) scripts.push(path.join(source.startsWith('/') ? root : path.dirname(page), source));
  });
  await new Promise<void>((resolve) => parser.end(readText(page), resolve));
  return scripts;
}
