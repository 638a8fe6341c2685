import type { Node } from '../../syntax/tree.js';
import type { KeepRule } from '../rule.js';

/** `packageOf` gives the package that a node is in, if `--keep-package` names it. */
export function isInKeptPackage(packageOf: (node: Node) => string | undefined): KeepRule {
  return ({ sites }) => {
    const node = sites.find(packageOf);
    return (
      node && { rule: 'requested', node, text: `it is used in a package that --keep-package ${packageOf(node)} names` }
    );
  };
}
