import ts from '#typescript';
import type { KeepRule } from '../rule.js';

/** A method takes its `name` from its key. */
export const namesFunction: KeepRule = ({ declarations }, { named }) => {
  const node = declarations.find((declaration) => ts.isMethodDeclaration(declaration) && named.has(declaration));
  return node && { rule: 'data', trail: { node, text: 'the `name` of this method is read' } };
};
