// The edits that a module gets before Rollup sees it. They run in turn, and share a syntax tree until one changes the text.
import remapping from '@jridgewell/remapping';
import type { Plugin } from 'rollup';
import type { Edits, Mapped } from './edits.js';
import { Tree } from './tree.js';

/** A step calls `parse` only once the text suggests that there is something to edit. */
export type EditStep = (code: string, id: string, parse: () => Tree) => Edits | undefined;

function editModule(module: Mapped, id: string, steps: readonly EditStep[]): Mapped {
  let tree: Tree | undefined;
  const parse = (): Tree => (tree ??= new Tree(module.code));
  for (const step of steps) {
    const next = step(module.code, id, parse)?.after(module);
    if (next && next.code !== module.code) [module, tree] = [next, undefined];
  }
  return module;
}

export function editsPlugin(steps: readonly EditStep[], withMaps: boolean): Plugin {
  return {
    name: 'edits',
    transform(original, id) {
      if (id.endsWith('.json')) return null;
      const { code, maps } = editModule({ code: original, maps: withMaps ? [] : undefined }, id, steps);
      if (code === original) return null;
      return { code, map: maps ? remapping(maps as never, () => null).toString() : null };
    },
  };
}
