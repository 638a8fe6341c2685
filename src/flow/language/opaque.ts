// Top-level statements that are not followed. They are unknown code that shares the module's variables.
import type { Node } from '../../link/tree.js';
import type { Values } from './values.js';
import type { Frame } from './walk/frame.js';
import type { Grammar } from './walk/walk.js';

/** What the statements can name is handed to unknown code, and what they declare or assign comes from it. */
export function linkOpaque(frame: Frame, grammar: Grammar): void {
  const { heap, unit } = frame;
  const { library } = heap;
  const handOver = (node: Node, values: Values): void =>
    library.escape(values, heap.reason('boundary', 'its object is handed to code that could not be followed', node));

  for (const variable of unit.tree.topLevelVariables) {
    const binding = unit.bindingOf(variable.identifiers[0]!);
    if (!binding) continue;
    const uses = variable.references.filter(({ identifier }) => unit.isOpaque(identifier as Node));
    if (variable.identifiers.some((name) => unit.isOpaque(name)) || uses.some((use) => use.isWrite()))
      frame.cellOf(binding).add(library.unknown);
    if (uses.length) handOver(uses[0]!.identifier as Node, frame.cellOf(binding));
  }
  for (const node of unit.source.opaque?.all('ImportExpression') ?? [])
    handOver(node, grammar.importOf(unit.constantString(node.source), unit));
}
