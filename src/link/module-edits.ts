// The edits that a module gets before Rollup sees it. They run in turn, and share a syntax tree until one changes the text.
import remapping from '@jridgewell/remapping';
import type { Plugin } from 'rollup';
import type { Edits, Mapped } from '../syntax/edits.js';
import { Tree } from '../syntax/tree.js';

/** A step calls `parse` only once the text suggests that there is something to edit. */
export type EditStep = (code: string, id: string, parse: () => Tree) => Pick<Edits, 'after'> | undefined;

const lastResults = new WeakMap<object, { input: string; output: string }>();

/**
 * Spares a watcher's rebuild a step that depends only on the text and on `settings`. The result lasts for as long as its
 * owner does. Source maps take too much memory to keep.
 */
export function remembered(step: EditStep, settings: string, ownerOf: (id: string) => object | undefined): EditStep {
  return (code, id, parse) => ({
    after(module) {
      const [owner, input] = [ownerOf(id), settings + code];
      const last = owner && lastResults.get(owner);
      if (last?.input === input && !module.maps) return { code: last.output };
      const result = step(code, id, parse)?.after(module) ?? module;
      if (owner) lastResults.set(owner, { input, output: result.code });
      return result;
    },
  });
}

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
