// Where chunks import each other, one can call into another that has not run yet, or has run only in part. Closure sees
// each chunk run from top to bottom, and would fold and move its variables on that ground. So they are handed to an unknown
// call that may change them, which is taken out afterwards:
//
//   const a = 1; function f() {}      →      var a = 1; function f() {} $hold(v => { a = v; f = v }, a, f);
import { Edits, type Mapped } from '../syntax/edits.js';
import { parentOf, Tree } from '../syntax/tree.js';

/** The files that import themselves, directly or not. */
export function inCycles(imports: ReadonlyMap<string, readonly string[]>): Set<string> {
  const reachesItself = (start: string): boolean => {
    const reached = new Set(imports.get(start));
    for (const file of reached) for (const next of imports.get(file) ?? []) reached.add(next);
    return reached.has(start);
  };
  return new Set([...imports.keys()].filter(reachesItself));
}

export function shieldVariables(module: Mapped, prefix: string): Mapped {
  const edits = new Edits(new Tree(module.code));
  for (const node of edits.tree.root.body) {
    if (node.type === 'VariableDeclaration' && node.kind === 'const')
      edits.replace({ start: node.start, end: node.start + 'const'.length }, 'var');
  }
  const names = edits.tree.topLevelVariables.flatMap(({ name, defs }) =>
    defs[0]?.type === 'ImportBinding' ? [] : name,
  );
  const value = `value${prefix}`;
  edits.text.append(
    `\n;hold${prefix}(${value}=>{${names.map((name) => `${name}=${value};`).join('')}},${names.join()});`,
  );
  return edits.after(module);
}

export function releaseVariables(module: Mapped, prefix: string): Mapped {
  const edits = new Edits(new Tree(module.code));
  for (const node of edits.tree.all('Identifier'))
    if (node.name === `hold${prefix}`) edits.replace(parentOf(node), '0');
  return edits.after(module);
}
