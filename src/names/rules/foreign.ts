import { isForeign } from '../../surface/visibility.js';
import type { KeepRule } from '../rule.js';

/** Code outside the build declares it, or the platform uses it. */
export const isDeclaredElsewhere: KeepRule = ({ declarations, findings }, { project }) => {
  const node = declarations.find((declaration) => isForeign(project, declaration));
  return node
    ? { rule: 'foreign', trail: { node, text: 'it is declared here, outside the build' } }
    : findings.find(({ rule }) => rule === 'foreign');
};
