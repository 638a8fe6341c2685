// Names the variables of minified code again, so that it compresses better. The minifier names the top level first,
// and each function then avoids the names that it reads from there. Here locals go first, so that like code reads alike:
//
//   var e=1,t=(t,n)=>t+n+e,n=(e,t)=>e+t      →      var n=1,e=(e,t)=>e+t+n,t=(e,t)=>e+t
import type { Variable } from 'eslint-scope';
import type * as estree from 'estree';
import { Edits, type Mapped } from '../syntax/edits.js';
import { enclosing, FUNCTIONS, isType, parentOf, Tree, type Node } from '../syntax/tree.js';

/** In the order of their frequency in minified code. */
const FIRST = 'etnriaoscludfpmhg_vybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ$';
const NEXT = `${FIRST}0123456789`;
/** One function with many locals would otherwise take every letter from the top-level variables that it uses. */
const LOCAL_LETTERS = 30;
const RESERVED = ['do', 'if', 'in', 'as', 'of', 'for', 'let', 'new', 'try', 'var', 'NaN'];

// A local prefers a name that has stood next to the same text before. Chosen by gzip size on ten real bundles, among
// which nearby values differ by less than 0.1%.
const CANDIDATES = 6;
const CONTEXT = { shortest: 5, longest: 10 };
/** How many more repeats a name needs than the first free one, and than each other that it passes over. */
const HANDICAP = { first: 2, each: 0.3 };

interface Binding {
  name: string;
  /** The node whose scope declares it. */
  home: Node;
  declaredAt: number;
  occurrences: estree.Identifier[];
  /** The scopes in which it occurs, its home among them. Their variables cannot have its name. */
  reaches: Set<Scope>;
  /** The stretches of text before and behind its occurrences. */
  contexts: Set<string>;
  isImport: boolean;
  newName?: string;
}

interface Scope {
  own: Binding[];
  /** The variables of outer scopes that occur here. */
  visitors: Binding[];
}

function nth(index: number): string {
  let name = FIRST[index % FIRST.length]!;
  for (let rest = Math.floor(index / FIRST.length); rest > 0; rest = Math.floor(rest / NEXT.length))
    name += NEXT[--rest % NEXT.length];
  return name;
}

/** A catch parameter may not be declared again in its block, so the two count as one scope. */
function homeOf({ scope }: Variable): Node {
  const block = scope.block as Node;
  return parentOf(block)?.type === 'CatchClause' ? parentOf(block) : block;
}

/** Vite's transform for Node, which Vitest uses, mistakes the scope of such a variable if an import has its name. */
function isInSwitch({ home }: Binding): boolean {
  return (
    home.type === 'SwitchStatement' || enclosing(home, ['SwitchStatement', ...FUNCTIONS])?.type === 'SwitchStatement'
  );
}

/** In source order, and once each, though a shorthand form has one identifier in two roles. */
function occurrencesIn(tree: Tree): estree.Identifier[] {
  const sorted = tree.all('Identifier').sort((a, b) => a.start - b.start);
  return sorted.filter((node) => tree.variableOf(node)).filter((node, at, all) => node.start !== all[at - 1]?.start);
}

function findBindings(tree: Tree): Binding[] {
  const bindings = new Map<Variable, Binding>();
  const occurrences = occurrencesIn(tree);
  occurrences.forEach((node, at) => {
    const referred = tree.variableOf(node)!;
    // `arguments` has no declaration. A class's name is declared twice, inside it and outside.
    const variable = referred.identifiers[0] && tree.variableOf(referred.identifiers[0]);
    if (!variable) return;
    let binding = bindings.get(variable);
    if (!binding) {
      binding = {
        name: node.name,
        home: homeOf(variable),
        declaredAt: variable.identifiers[0]!.start,
        occurrences: [],
        reaches: new Set(),
        contexts: new Set(),
        isImport: variable.defs[0]!.type === 'ImportBinding',
      };
      bindings.set(variable, binding);
    }
    binding.occurrences.push(node);
    const from = Math.max(occurrences[at - 1]?.end ?? 0, node.start - CONTEXT.longest);
    const to = Math.min(occurrences[at + 1]?.start ?? Infinity, node.end + CONTEXT.longest);
    if (node.start - from >= CONTEXT.shortest) binding.contexts.add(`<${tree.code.slice(from, node.start)}`);
    if (to - node.end >= CONTEXT.shortest) binding.contexts.add(`>${tree.code.slice(node.end, to)}`);
  });
  return [...bindings.values()];
}

/** Outer scopes come first. Declarations count as occurrences, since `var` cannot pass a `let` of its own name. */
function findScopes(bindings: Binding[]): Scope[] {
  const scopes = new Map<Node, Scope>(bindings.map(({ home }) => [home, { own: [], visitors: [] }]));
  for (const binding of bindings) {
    scopes.get(binding.home)!.own.push(binding);
    binding.reaches.add(scopes.get(binding.home)!);
    for (const node of binding.occurrences) {
      const parent = parentOf(node);
      const isFunctionName = parent.type === 'FunctionDeclaration' && parent.id === node;
      for (let at = isFunctionName ? parentOf(parent) : parent; ; at = parentOf(at)) {
        const scope = scopes.get(at);
        if (!scope) continue;
        if (binding.reaches.has(scope)) break;
        binding.reaches.add(scope);
        scope.visitors.push(binding);
      }
    }
  }
  const depthOf = (node: Node): number => (node.type === 'Program' ? 0 : 1 + depthOf(parentOf(node)));
  return [...scopes].sort(([a], [b]) => a.start - b.start || depthOf(a) - depthOf(b)).map(([, scope]) => scope);
}

class Namer {
  private readonly names: string[] = [];
  private made = 0;
  /** For each context, the names that have stood next to it. */
  private readonly neighbours = new Map<string, Set<string>>();

  constructor(private readonly reserved: ReadonlySet<string>) {}

  nameLocals({ own, visitors }: Scope): void {
    const taken = new Set([...visitors.map(({ newName }) => newName), ...FIRST.slice(LOCAL_LETTERS)]);
    let first = 0;
    for (const binding of own) {
      while (taken.has(this.nameAt(first))) first++;
      const free = [this.nameAt(first)];
      for (let at = first + 1; free.length < CANDIDATES && this.nameAt(at).length === 1; at++)
        if (!taken.has(this.nameAt(at))) free.push(this.nameAt(at));
      const before = [...binding.contexts].flatMap((context) => this.neighbours.get(context) ?? []);
      const scores = free.map(
        (name, at) => before.filter((names) => names.has(name)).length - (at && HANDICAP.first + at * HANDICAP.each),
      );
      const name = (binding.newName = free[scores.indexOf(Math.max(...scores))]!);
      taken.add(name);
      for (const context of binding.contexts)
        this.neighbours.set(context, (this.neighbours.get(context) ?? new Set<string>()).add(name));
    }
  }

  /** No import gets a name from `inSwitches`. */
  nameTopLevel(bindings: Binding[], inSwitches: ReadonlySet<string | undefined>): void {
    const taken = new Set<string>();
    let first = 0;
    const byUse = bindings.toSorted((a, b) => b.occurrences.length - a.occurrences.length);
    // Past the single letters, neighbours get like names, which compress better.
    const others = byUse.splice(FIRST.length).sort((a, b) => a.declaredAt - b.declaredAt);
    for (const binding of [...byUse, ...others]) {
      const inner = [...binding.reaches].filter(({ own }) => own[0]!.home !== binding.home);
      const shadowing = new Set(inner.flatMap(({ own }) => own.map(({ newName }) => newName)));
      if (binding.isImport) for (const name of inSwitches) shadowing.add(name);
      while (taken.has(this.nameAt(first))) first++;
      let at = first;
      while (taken.has(this.nameAt(at)) || shadowing.has(this.nameAt(at))) at++;
      taken.add((binding.newName = this.nameAt(at)));
    }
  }

  private nameAt(index: number): string {
    while (this.names.length <= index) {
      const name = nth(this.made++);
      if (!this.reserved.has(name)) this.names.push(name);
    }
    return this.names[index]!;
  }
}

/** Writes the long or the short form of a property or a specifier, whichever the new name calls for. */
export function renameOccurrence(edits: Edits, node: estree.Identifier, name: string): void {
  const parent = parentOf(node);
  const holder = parent.type === 'AssignmentPattern' && parent.left === node ? parentOf(parent) : parent;
  if (holder.type === 'Property' && holder.shorthand) {
    edits.replace(node, `${node.name === '__proto__' ? '["__proto__"]' : node.name}:${name}`);
  } else if (holder.type === 'Property' && edits.tree.code.slice(holder.start, node.start) === `${name}:`) {
    edits.replace({ start: holder.start, end: node.end }, name);
  } else if (isType(holder, ['ImportSpecifier', 'ExportSpecifier'])) {
    const other = edits.tree.textOf(holder.type === 'ImportSpecifier' ? holder.imported : holder.exported);
    const sides = holder.type === 'ImportSpecifier' ? [other, name] : [name, other];
    edits.replace(holder, other === name ? name : sides.join(' as '));
  } else {
    edits.replace(node, name);
  }
}

/** `toplevel` says that no other script can see the outermost variables. Those with a name in `kept` stay. */
export function renameVariables(minified: Mapped, toplevel: boolean, kept: ReadonlySet<string> = new Set()): Mapped {
  const tree = new Tree(minified.code);
  const globals = tree.scopes.globalScope!.through.map(({ identifier }) => identifier.name);
  // Code in a direct `eval` knows variables by name.
  if (globals.includes('eval')) return minified;
  const bindings = findBindings(tree).filter(({ name }) => !kept.has(name));
  const exported = tree.all('ExportNamedDeclaration').flatMap(({ declaration }) => declaration ?? []);
  const fixed = new Set(
    (toplevel ? exported.flatMap((node) => tree.scopes.getDeclaredVariables(node)) : tree.topLevelVariables).map(
      ({ name }) => name,
    ),
  );
  const namer = new Namer(new Set([...RESERVED, ...globals, ...fixed, ...kept]));
  for (const scope of findScopes(bindings)) if (scope.own[0]!.home !== tree.root) namer.nameLocals(scope);
  const inSwitches = new Set(bindings.filter(isInSwitch).map(({ newName }) => newName));
  namer.nameTopLevel(
    bindings.filter(({ home, name }) => home === tree.root && !fixed.has(name)),
    inSwitches,
  );

  const edits = new Edits(tree);
  for (const { name, newName = name, occurrences } of bindings)
    if (newName !== name) for (const node of occurrences) renameOccurrence(edits, node, newName);
  return edits.after(minified);
}

/** For code whose variables keep the minifier's names: renames each import that a variable in a `switch` would shadow. */
export function unshadowImports(minified: Mapped): Mapped {
  if (!/\bswitch\b/.test(minified.code) || !/\bimport\b/.test(minified.code)) return minified;
  const edits = new Edits(new Tree(minified.code));
  const bindings = findBindings(edits.tree);
  const taken = new Set([...RESERVED, ...edits.tree.all('Identifier').map(({ name }) => name)]);
  const inSwitches = new Set(taken.has('eval') ? [] : bindings.filter(isInSwitch).map(({ name }) => name));
  let next = 0;
  for (const { occurrences } of bindings.filter(({ name, isImport }) => isImport && inSwitches.has(name))) {
    while (taken.has(nth(next))) next++;
    for (const node of occurrences) renameOccurrence(edits, node, nth(next));
    next++;
  }
  return edits.after(minified);
}
