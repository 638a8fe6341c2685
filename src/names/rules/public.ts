import type { KeepRule } from '../rule.js';

/** The entries' declarations reach it, or name it on an object that leaves. */
export const isPublic: KeepRule = ({ name, declarations, findings }, { surface }) => {
  const member = declarations.map((declaration) => surface.byDeclaration.get(declaration)).find(Boolean);
  if (member) return { rule: 'public', trail: member.trail };
  const finding = findings.find(({ rule }) => rule === 'public');
  const listed = surface.byName.get(name)?.trail;
  return finding && listed
    ? { rule: 'public', trail: { ...listed, text: `the surface names \`${name}\` here`, previous: finding.trail } }
    : finding;
};
