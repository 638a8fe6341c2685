import type * as estree from 'estree';
import type { Markers } from '../closure/markers.js';
import { Edits, type Mapped } from '../syntax/edits.js';
import { hintPrefix } from '../link/hints.js';
import { enclosing, FUNCTIONS, parentOf, Tree } from '../syntax/tree.js';

/** Writes back the directives that `carryHints` carried past Closure. The minifier keeps them. */
export function restoreDirectives(module: Mapped, { probe }: Markers): Mapped {
  const prefix = hintPrefix(probe, 'directive');
  if (!module.code.includes(prefix)) return module;
  const edits = new Edits(new Tree(module.code));
  const byFunction = new Map<estree.Function, string>();
  for (const literal of edits.tree.all('Literal').filter(({ value }) => String(value).startsWith(prefix))) {
    const owner = enclosing(literal, FUNCTIONS);
    const directive = `${JSON.stringify(String(literal.value).slice(prefix.length))};`;
    edits.replace(parentOf(literal), '0');
    if (owner) byFunction.set(owner, (byFunction.get(owner) ?? '') + directive);
  }
  for (const [{ body, end }, directives] of byFunction) {
    if (body.type === 'BlockStatement') edits.text.appendLeft(body.start + 1, directives);
    else edits.wrap({ start: module.code.lastIndexOf('=>', body.start) + 2, end }, `{${directives}return(`, ')}');
  }
  return edits.after(module);
}
