import type { Edits } from '../syntax/edits.js';
import { parentOf, plainKey, type Node, type Tree } from '../syntax/tree.js';
import type { Renamed } from '../names/verdict.js';

const LETTERS = 'etnrisoaculhdfpmgvybwxkTESCIPARDNOMLFBUHVWGKjqzJQXYZ';
const CHARACTERS = `${LETTERS}0123456789_$`;

export interface NamingOptions {
  /** Makes the names of members that we add to others' objects differ from those that another package adds. */
  packageTag: string;
  /** Names from earlier builds, by property id. */
  previous: ReadonlyMap<string, string>;
  debug: boolean;
}

function nth(index: number, first: string): string {
  let name = first[index % first.length]!;
  for (let rest = Math.floor(index / first.length); rest > 0; rest = Math.floor(rest / CHARACTERS.length)) {
    name += CHARACTERS[--rest % CHARACTERS.length];
  }
  return name;
}

/** People's own short names are letters, and sometimes a word after `$`, such as `$el`. Neither is ever made here. */
function candidate({ exposure }: Renamed, index: number, { packageTag }: NamingOptions): string {
  if (exposure === 'internal') return nth(index, `${LETTERS}_`);
  if (exposure === 'guest') return `$${packageTag}_${nth(index, CHARACTERS)}`;
  const short = `${LETTERS}0123456789`;
  return `$${index < short.length ? short[index] : nth(index - short.length + 10, '0123456789')}`;
}

function fitsExposure({ exposure }: Renamed, name: string, { packageTag }: NamingOptions): boolean {
  return exposure === 'internal' || name.startsWith(exposure === 'guest' ? `$${packageTag}_` : '$');
}

function spellingsIn(tree: Tree): string[] {
  const keys = tree
    .all('MemberExpression', 'Property', 'MethodDefinition', 'PropertyDefinition')
    .flatMap((node) => plainKey(node)?.name ?? []);
  return [...keys, ...tree.all('Literal').flatMap(({ value }) => (typeof value === 'string' ? value : []))];
}

/**
 * The final name for each placeholder that is left in the code. The most used get the shortest, and two properties
 * share a name whenever no object can have both.
 */
export function chooseNames(
  trees: Tree[],
  properties: ReadonlyMap<string, Renamed>,
  kept: ReadonlySet<string>,
  options: NamingOptions,
): Map<string, string> {
  const uses = new Map<string, number>();
  for (const spelling of trees.flatMap(spellingsIn)) uses.set(spelling, (uses.get(spelling) ?? 0) + 1);
  const mostUsedFirst = [...uses.keys()]
    .filter((spelling) => properties.has(spelling))
    .sort((a, b) => uses.get(b)! - uses.get(a)!);

  // Code that puts `$` before a letter could make one of our names at run time.
  const joinsDollar = (tree: Tree): boolean =>
    tree.all('TemplateElement').some(({ value, tail }) => !tail && value.cooked === '$') ||
    tree
      .all('BinaryExpression')
      .some(({ operator, left }) => operator === '+' && left.type === 'Literal' && left.value === '$');
  const extraDollar = trees.some(joinsDollar) ? '$' : '';

  const names = new Map<string, string>();
  const takenIn = new Map<number, Set<string>>();
  const [takenSomewhere, takenEverywhere] = [new Set<string>(), new Set([...uses.keys(), ...kept])];
  const tryName = (placeholder: string, name: string): boolean => {
    const { families } = properties.get(placeholder)!;
    const isTaken = families ? families.some((family) => takenIn.get(family)?.has(name)) : takenSomewhere.has(name);
    if (isTaken || takenEverywhere.has(name)) return false;
    (families ? takenSomewhere : takenEverywhere).add(name);
    for (const family of families ?? []) takenIn.set(family, (takenIn.get(family) ?? new Set<string>()).add(name));
    names.set(placeholder, name);
    return true;
  };
  for (const idsOf of options.debug ? [] : [({ id }: Renamed) => [id], ({ formerIds }: Renamed) => formerIds ?? []]) {
    for (const placeholder of mostUsedFirst) {
      const property = properties.get(placeholder)!;
      for (const name of idsOf(property).map((id) => options.previous.get(id)))
        if (name && !names.has(placeholder) && fitsExposure(property, name, options)) tryName(placeholder, name);
    }
  }
  for (const placeholder of mostUsedFirst) {
    const property = properties.get(placeholder)!;
    const suffix = options.debug ? `$${property.name}` : '';
    for (let index = 0; !names.has(placeholder); index++)
      tryName(
        placeholder,
        (property.exposure === 'extendable' ? extraDollar : '') + candidate(property, index, options) + suffix,
      );
  }
  return names;
}

function isKey(node: Node): boolean {
  return plainKey(parentOf(node)) === node;
}

export function applyNames(
  edits: Edits,
  names: ReadonlyMap<string, string>,
  properties: ReadonlyMap<string, Renamed>,
): void {
  for (const node of edits.tree.all('Identifier')) {
    const property = properties.get(node.name);
    const parent = parentOf(node);
    if (!property) continue;
    // A variable with a placeholder's spelling is a parameter property, which gets its own name back.
    if (parent.type === 'Property' && parent.shorthand) edits.replace(node, `${names.get(node.name)}:${property.name}`);
    else edits.replace(node, isKey(node) ? names.get(node.name)! : property.name);
  }
  for (const literal of edits.tree.all('Literal')) {
    const name = typeof literal.value === 'string' && names.get(literal.value);
    if (name) edits.replace(literal, JSON.stringify(name));
  }
}
