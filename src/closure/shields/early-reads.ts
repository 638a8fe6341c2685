// Closure takes a variable that is read above its declaration to have its value already. It refuses such a read in a
// field with a computed key, though the field is set much later.
//
//   var before = later; var later = 7;      →      var before = $use(later); var later = 7;
//   class A { [k] = MAX; } const MAX = 1;   →      class A { [k] = (() => MAX)(); } const MAX = 1;
import type * as estree from 'estree';
import { isAssigned } from '../../syntax/positions.js';
import { enclosing, FUNCTIONS, isCallee, parentOf, type Node } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

/** The expression to shield for a read, since a shorthand property cannot hold a call. */
export function readAround(identifier: Node): Node {
  const parent = parentOf(identifier);
  return parent.type === 'Property' && parent.shorthand ? parentOf(parent) : identifier;
}

export function shieldEarlyReads(shielding: Shielding): void {
  const deferred = new Set<estree.PropertyDefinition>();
  for (const { defs, references } of shielding.tree.scopes.scopes.flatMap(({ variables }) => variables)) {
    const [definition] = defs;
    if (definition?.type !== 'Variable' && definition?.type !== 'ClassName') continue;
    const name = definition.name as Node;
    for (const { identifier } of references) {
      const use = identifier as Node;
      if (use.start >= name.start || enclosing(use, FUNCTIONS) !== enclosing(name, FUNCTIONS)) continue;
      const field = enclosing(use, ['PropertyDefinition']);
      if (field?.value && field.value.start <= use.start && field.end <= name.start) {
        if (field.computed) deferred.add(field);
      } else if (!isAssigned(use) && !isCallee(use) && parentOf(use).type !== 'ExportSpecifier') {
        shielding.shield(readAround(use));
      }
    }
  }
  for (const { value } of deferred) shielding.wrap(value!, '(()=>(', '))()', 'outermost');
}
