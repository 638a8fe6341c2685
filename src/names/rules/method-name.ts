import { parentOf } from '../../syntax/tree.js';
import type { KeepRule } from '../rule.js';

/** A method takes its `name` from its key. */
export const namesMethod: KeepRule = ({ sites }, { functions }) => {
  const node = sites.find((site) => {
    const member = parentOf(site);
    const isMethod =
      member.type === 'MethodDefinition' || (member.type === 'Property' && (member.method || member.kind !== 'init'));
    return isMethod && functions.get(member.value)?.isNameRead;
  });
  return node && { rule: 'data', node, text: 'the `name` of this method is read' };
};
