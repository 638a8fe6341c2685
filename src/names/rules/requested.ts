import type { KeepRule } from '../rule.js';

/** A tag, `declare`, a template or a flag asks for it. */
export const isRequested: KeepRule = ({ name, declarations }, { requests }) => {
  const trail =
    requests.forName(name) ?? declarations.map((declaration) => requests.forDeclaration(declaration)).find(Boolean);
  return trail && { rule: 'requested', trail };
};
