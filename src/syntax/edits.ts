import type { SourceMapInput } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import { parentOf, type Node, type Tree } from './tree.js';

/** Code, and the maps that lead from it back to the user's files, newest first. No maps are made unless asked for. */
export interface Mapped {
  code: string;
  maps?: SourceMapInput[];
}

/** The edited code, with one more map if `source` has any. */
export function edited(source: Mapped, text: MagicString): Mapped {
  const maps = source.maps && [text.generateDecodedMap({ hires: 'boundary', source: 'input' }), ...source.maps];
  return { code: text.toString(), maps: maps as SourceMapInput[] | undefined };
}

interface Range {
  start: number;
  end: number;
}

/** Changes to a module's text. Wrappers nest correctly in whatever order they are asked for. */
export class Edits {
  readonly text: MagicString;
  private readonly wrappers: (Range & { before: string; after: string; rank: number })[] = [];

  constructor(readonly tree: Tree) {
    this.text = new MagicString(tree.code);
  }

  replace({ start, end }: Range, text: string): void {
    if (start === end) this.text.appendLeft(start, text);
    else this.text.update(start, end, text);
  }

  /** Of two wrappers around the same text, the earlier is the outer one, unless the later asks to be. */
  wrap({ start, end }: Range, before: string, after = '', place?: 'outermost'): void {
    this.wrappers.push({ start, end, before, after, rank: place ? 0 : 1 });
  }

  /** Renames a variable where it is written, keeping the key of a shorthand property. */
  renameVariable(identifier: Node, name: string): void {
    const parent = parentOf(identifier);
    const property = parent.type === 'AssignmentPattern' && parent.left === identifier ? parentOf(parent) : parent;
    const isShorthand = property.type === 'Property' && property.shorthand;
    this.replace(identifier, isShorthand ? `${this.tree.textOf(identifier)}: ${name}` : name);
  }

  finish(): MagicString {
    const outerFirst = this.wrappers.splice(0).sort((a, b) => a.start - b.start || b.end - a.end || a.rank - b.rank);
    for (const { start, end, before, after } of outerFirst) {
      this.text.appendRight(start, before);
      this.text.prependLeft(end, after);
    }
    return this.text;
  }

  after(source: Mapped): Mapped {
    return edited(source, this.finish());
  }
}
