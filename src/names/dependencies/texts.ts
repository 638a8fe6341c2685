// The methods whose names the program's strings can spell: as a word, in another case, or from a part.
import { isDefinition, wordsIn } from '../../flow/language/vocabulary.js';
import { parentOf, type Node } from '../../syntax/tree.js';
import { append, keyOf } from '../functions/graph.js';
import { hostNames } from '../host-names.js';
import type { Bundled } from './bundled.js';
import type { Member } from './members.js';

/** A place that spells a name. It counts only if its code can run. */
export interface Spelling {
  member: Member;
  node: Node;
  text: string;
}

const folded = (text: string): string => text.replace(/(?<=.)[-_:\s]/g, '').toLowerCase();

/** The whole of the text that a string is a part of. */
function joinedAround(node: Node): Node {
  const parent = parentOf(node);
  if (parent.type === 'TemplateLiteral' || (parent.type === 'BinaryExpression' && parent.operator === '+'))
    return joinedAround(parent);
  const call = parent.type === 'MemberExpression' ? parentOf(parent) : parent;
  const isConcat = call?.type === 'CallExpression' && keyOf(call.callee) === 'concat';
  return isConcat ? joinedAround(call) : node;
}

/** A dependency's errors and logs name its methods for people to read. */
function isMessage(bundled: Bundled, whole: Node): boolean {
  const call = parentOf(whole);
  if (call.type !== 'CallExpression' && call.type !== 'NewExpression') return false;
  const global = bundled.globalAt(call.callee.type === 'MemberExpression' ? call.callee.object : call.callee);
  return global === 'console' || !!global?.endsWith('Error');
}

function spellingsOfParts(bundled: Bundled, methods: readonly Member[], node: Node, text: string): Spelling[] {
  if (!/^[-:]?[\w$]+[-:]?$/.test(text)) return [];
  const [parent, part] = [parentOf(node), text.replace(/[-:]/g, '').toLowerCase()];
  const constant = parent.type === 'VariableDeclarator' && bundled.variableOf(parent.id);
  const joined = (constant ? bundled.usesOf(constant) : [node])
    .map((use) => ({ use, whole: joinedAround(use) }))
    .filter(({ use, whole }) => whole !== use && !isMessage(bundled, whole));
  const isStart = joined.some(({ use, whole }) => use.start - whole.start <= 1);
  const isEnd = joined.some(({ use, whole }) => whole.end - use.end <= 1);
  if (!isStart && !isEnd) return [];
  // A short part makes a name only as a word of its own.
  const isCut = (name: string, at: number): boolean =>
    at > 0 && at < name.length && (part.length > 2 || /[_$]|[a-z][^a-z]/.test(name.slice(at - 1, at + 1)));
  const fits = (name: string, lower = name.toLowerCase()): boolean =>
    (isStart && lower.startsWith(part) && isCut(name, part.length)) ||
    (isEnd && lower.endsWith(part) && isCut(name, name.length - part.length));
  // A mere underscore says too little to be meant for another package.
  const owner = /[a-z]/.test(part) ? undefined : bundled.packageOf(node);
  return methods
    .filter(({ name }) => fits(name))
    .filter(({ definitions }) => !owner || [...definitions.keys()].some((site) => bundled.packageOf(site) === owner))
    .map((member) => ({ member, node, text: 'a name can be put together from this text' }));
}

/** `saveAsync`, which nothing defines, may be made at run time from `save`. */
function spellingsOfMadeNames(members: ReadonlyMap<string, Member>, byFolded: Map<string, Member[]>): Spelling[] {
  return [...members.values()].flatMap(({ name, sites }) => {
    const [node] = sites;
    if (hostNames().members.has(name) || sites.some((site) => isDefinition(parentOf(site)))) return [];
    const cuts = Array.from(name.matchAll(/(?<=.)[A-Z_$]|(?<=[_$])./g), ({ index }) => index);
    const parts = cuts.length ? [name.slice(cuts[0]), name.slice(0, cuts.at(-1))] : [];
    const text = `\`${name}\` is defined nowhere, and may be made from the name`;
    return parts.flatMap((part) => byFolded.get(folded(part)) ?? []).map((member) => ({ member, node: node!, text }));
  });
}

export function findSpellings(bundled: Bundled, members: ReadonlyMap<string, Member>): Spelling[] {
  const methods = [...members.values()].filter(({ definitions }) => definitions.size);
  const byFolded = new Map<string, Member[]>();
  for (const member of methods) append(byFolded, folded(member.name), member);
  const inStrings = bundled.all('Literal', 'TemplateElement').flatMap((node): Spelling[] => {
    const text =
      node.type === 'TemplateElement' ? node.value.cooked : 'regex' in node ? node.regex.pattern : node.value;
    if (typeof text !== 'string' || !text) return [];
    const words = wordsIn(text).flatMap((word) => (members.get(word)?.definitions.size ? members.get(word)! : []));
    const spelled = [...new Set([...words, ...(text.length < 64 ? (byFolded.get(folded(text)) ?? []) : [])])];
    if (spelled.length && isMessage(bundled, joinedAround(node))) return [];
    return [
      ...spelled.map((member) => ({ member, node, text: 'a string spells the name' })),
      ...spellingsOfParts(bundled, methods, node, text),
    ];
  });
  return [...inStrings, ...spellingsOfMadeNames(members, byFolded)];
}
