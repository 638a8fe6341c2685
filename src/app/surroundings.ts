// What stands around a chunk's code and means something to a reader or a tool: the `#!` line, directives such as
// "use client", legal notices, banners, and the comments that lead to the source map.
import type { Tree } from '../syntax/tree.js';
import { directivesOf } from './normalise.js';

export interface Surroundings {
  /** Whole lines. */
  above: string;
  below: string;
}

const LEGAL = /^\/[*/]!|@license|@preserve/;
const FOR_DEBUGGERS = /^\/\/# (sourceMappingURL|debugId)=/;

export function surroundingsOf(tree: Tree, banners: string): Surroundings {
  const [above, below] = [new Set<string>(), new Set<string>()];
  const codeEnd = tree.root.body.at(-1)?.end ?? 0;
  for (const { start, end } of tree.comments) {
    const text = tree.code.slice(start, end);
    if (FOR_DEBUGGERS.test(text)) {
      if (start >= codeEnd) below.add(text);
    } else if (text.startsWith('#!') || LEGAL.test(text) || banners.includes(text)) {
      (codeEnd && start >= codeEnd ? below : above).add(text);
    }
  }
  for (const { directive, expression } of directivesOf(tree.root.body))
    if (directive !== 'use strict') above.add(`${tree.textOf(expression)};`);
  const lines = (texts: Set<string>): string => [...texts].map((text) => `${text}\n`).join('');
  return { above: lines(above), below: lines(below) };
}
