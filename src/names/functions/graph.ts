// Where values may move, as far as the text shows it. All properties of one name are one place, and an array, a record
// or a function is a container of its elements or its results. The graph is linear in the text, and is not complete:
// whoever asks it must allow for the paths that it lacks.
import type * as estree from 'estree';
import type { Variable } from 'eslint-scope';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, enclosing, FUNCTIONS, isType, parentOf, type Node, type Tree } from '../../syntax/tree.js';

/** The instances of a class, the arguments at one position of a callee, or what is known under one name elsewhere. */
interface Hub {
  type: 'hub';
  instancesOf?: estree.ClassBody;
}

/** A string stands for all the properties of that name, and the global. */
export type Place = Node | Variable | Hub | string;

/** A place, or with a `depth` what lies that many containers deep in it. */
export interface Spot {
  place: Place;
  depth: number;
}

export interface Linked {
  fileName: string;
  tree: Tree;
}

type Call = estree.CallExpression | estree.NewExpression;

const DEEPEST = 3;
/** How far a value is followed forwards, as to the calls of a function. Aliases and callbacks need under ten places. */
const MOST_PLACES = 48;
const THROWN = 'thrown value';

const words = (text: string): Set<string> => new Set(text.split(' '));
const STORING = words('push unshift splice fill add set');
const TAKING = words('get pop shift at find findLast deref call apply');
const PASSING = words(
  'bind concat slice splice filter map flatMap flat sort toSorted reverse toReversed values keys entries then catch',
);
const ITERATING = words('forEach map flatMap filter find findLast findIndex some every sort toSorted reduce');
const SCHEDULING = words('setTimeout setInterval setImmediate queueMicrotask requestAnimationFrame nextTick');

export const isVariable = (place: Place): place is Variable => typeof place === 'object' && 'defs' in place;

/** The name of a member, however it is written, unless it is computed at run time. */
export function keyOf(node: Node): string | undefined {
  if (!('computed' in node)) return undefined;
  const key = node.type === 'MemberExpression' ? node.property : node.key;
  if (key.type === 'Literal') return typeof key.value === 'string' ? key.value : undefined;
  return node.computed ? undefined : `${key.type === 'PrivateIdentifier' ? '#' : ''}${(key as estree.Identifier).name}`;
}

/** The member or the function that binds `this`. */
export function ownerOfThis(node: Node): Node | undefined {
  const owner = enclosing(node, ['FunctionDeclaration', 'FunctionExpression', 'PropertyDefinition', 'StaticBlock']);
  return owner && parentOf(owner).type === 'MethodDefinition' ? parentOf(owner) : owner;
}

const isConstructor = (member: Node): boolean => member.type === 'MethodDefinition' && member.kind === 'constructor';
const spreadOf = (argument: Node): Node => ({ type: 'SpreadElement', argument }) as Node;

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export class Graph {
  /** An edge's `depth` is the number of containers that it puts around a value, or takes off. */
  private readonly sources = new Map<Place, Spot[]>();
  private readonly targets = new Map<Place, Spot[]>();
  private readonly variables = new Map<Node, Variable>();
  /** The names of the variables and properties that hold a symbol. */
  private readonly symbols = new Set<string>();
  private readonly calls = new Map<Place, (readonly Node[])[]>();
  private readonly hubs = new Map<Place, Map<string | number, Place>>();
  /** The classes whose base the text does not show, which may be of any family. */
  private readonly strays: Hub = { type: 'hub' };
  /** The expressions whose values are handed to a function, returned or put in a collection. */
  readonly handedOn: Node[] = [];

  constructor(modules: readonly Linked[], resolve: (specifier: string, importer: string) => string | undefined) {
    for (const { tree } of modules)
      for (const node of tree.all('Identifier')) {
        const variable = tree.variableOf(node);
        if (variable) this.variables.set(node, variable);
      }
    for (const call of modules.flatMap(({ tree }) => tree.all('CallExpression'))) {
      const holder = parentOf(call);
      const name = holder.type === 'VariableDeclarator' ? (holder.id as estree.Identifier).name : keyOf(holder);
      if (name && (call.callee as estree.Identifier).name === 'Symbol') this.symbols.add(name);
    }
    for (const { tree } of modules) {
      this.addBindings(tree);
      this.addMembers(tree);
      this.addClasses(tree);
      for (const call of tree.all('CallExpression', 'NewExpression')) this.addCall(call);
    }
    for (const module of modules) this.addImports(module, resolve);
    // The second round finds the calls of the callbacks that the first has passed.
    const callees = modules.flatMap(({ tree }) =>
      tree.all(...FUNCTIONS).map((node) => ({ node, tree, linked: new Set<Place>() })),
    );
    for (const { node, tree, linked } of [...callees, ...callees]) this.addParameters(node, tree, linked);
  }

  placeOf(node: Node): Place {
    switch (node.type) {
      case 'Identifier':
        return this.variables.get(node) ?? node.name;
      case 'ChainExpression':
        return this.placeOf(node.expression);
      case 'AwaitExpression':
        return this.placeOf(node.argument);
      case 'SequenceExpression':
        return this.placeOf(node.expressions.at(-1)!);
      case 'AssignmentExpression':
        return node.operator === '=' ? this.placeOf(node.right) : this.placeOf(node.left);
      case 'MetaProperty':
        return (node.meta.name === 'new' && this.familyAround(node)) || node;
      case 'ThisExpression': {
        const owner = ownerOfThis(node);
        const body = owner && parentOf(owner);
        if (body?.type !== 'ClassBody') return node;
        return 'static' in owner! && !owner.static ? this.instancesOf(body) : body;
      }
      case 'MemberExpression': {
        const key = this.fieldOf(node);
        return (
          (key === 'constructor' && node.object.type === 'ThisExpression' && this.familyAround(node)) || (key ?? node)
        );
      }
      default:
        return node;
    }
  }

  isCalled(place: Place): boolean {
    return this.calls.has(place);
  }

  sourcesOf(place: Place): readonly Spot[] {
    return this.sources.get(place) ?? [];
  }

  /**
   * Visits what may arrive at some spots, each place once, with the number of property names that lie on the way.
   * Each of those mixes unrelated objects, so `guesses` limits them.
   */
  trace<Start extends Spot>(
    starts: readonly Start[],
    { guesses, deepest = DEEPEST }: { guesses: number; deepest?: number },
    visit: (place: Place, guessed: number, start: Start) => Place | void,
  ): void {
    const seen = new Map<Place, number>();
    let next = starts.map((start): [Place, number, Start] => [start.place, start.depth, start]);
    for (let guessed = 0; guessed <= guesses && next.length; guessed++) {
      const queue = next;
      next = [];
      for (const [place, depth, start] of queue) {
        const depths = seen.get(place) ?? 0;
        if (depths & (1 << depth)) continue;
        seen.set(place, depths | (1 << depth));
        const further = depth ? undefined : visit(place, guessed, start);
        if (further) queue.push([further, 0, start]);
        for (const source of this.sourcesOf(place)) {
          const inner = depth - source.depth;
          if (inner >= 0 && inner <= deepest)
            (typeof source.place === 'string' ? next : queue).push([source.place, inner, start]);
        }
      }
    }
  }

  /** The nearest places that a value itself may move to. */
  placesReachedBy(node: Node): Place[] {
    const spots: Spot[] = [{ place: node, depth: 0 }];
    for (const { place, depth } of spots)
      for (const target of this.targets.get(place) ?? []) {
        if (spots.length >= MOST_PLACES) break;
        if (target.place === 'constructor' || target.place === this.strays) continue;
        const inner = depth + target.depth;
        if (inner >= 0 && inner <= DEEPEST && !spots.some((spot) => spot.place === target.place))
          spots.push({ place: target.place, depth: inner });
      }
    return spots.flatMap(({ place, depth }) => (depth ? [] : [place]));
  }

  /** `this[state]` is one field, and not any element, where `state` is a symbol. */
  private fieldOf(node: Node): string | undefined {
    const key = node.type === 'MemberExpression' ? node.property : (node as estree.Property).key;
    const name = key.type === 'Identifier' ? key.name.replace(/\$\w{1,2}$/, '') : keyOf(key);
    return keyOf(node) ?? (this.symbols.has(name!) ? `[${name}]` : undefined);
  }

  /** A class's body stands for the class and its subclasses. Outside a class, `this` can be of any. */
  private familyAround(node: Node): Place {
    const owner = ownerOfThis(node);
    return owner && parentOf(owner).type === 'ClassBody' ? parentOf(owner) : 'constructor';
  }

  private hub(owner: Place, key: string | number, make: () => Place = () => ({ type: 'hub' })): Place {
    const hubs = this.hubs.get(owner) ?? this.hubs.set(owner, new Map()).get(owner)!;
    return hubs.get(key) ?? hubs.set(key, make()).get(key)!;
  }

  private instancesOf(body: estree.ClassBody): Place {
    return this.hub(body, 'instances', () => ({ type: 'hub', instancesOf: body }));
  }

  /** The arguments at one position, or at all, of the calls of a place. Those of a property's name are a guess too. */
  private argumentsOf(callee: Place, position: number | 'all'): Place {
    return this.hub(callee, position, () => {
      const hub: Place = typeof callee === 'string' ? `${callee}(${position})` : { type: 'hub' };
      for (const given of this.calls.get(callee)!)
        given.forEach((each, at) => {
          if (position === 'all' || at === position || (at < position && each.type === 'SpreadElement'))
            this.move(each, hub);
        });
      return hub;
    });
  }

  private link(from: Place, to: Place, depth = 0): void {
    append(this.sources, to, { place: from, depth });
    append(this.targets, from, { place: to, depth });
  }

  private move(from: Node | null | undefined, to: Place, depth = 0): void {
    if (!from || isType(from, ['TemplateLiteral', 'BinaryExpression', 'UnaryExpression'])) return;
    if (from.type === 'SpreadElement') this.move(from.argument, to, depth - 1);
    else this.link(this.placeOf(from), to, depth);
  }

  /** What goes into a container also goes into the one that it was taken from. */
  private store(value: Place, container: Node, depth: number): void {
    const place = this.placeOf(container);
    this.link(value, place, depth);
    const origin = isVariable(place) ? (place.defs[0]?.node as estree.VariableDeclarator | undefined)?.init : container;
    const taken = origin?.type === 'CallExpression' ? origin.callee : origin;
    if (taken?.type !== 'MemberExpression' || depth >= DEEPEST) return;
    if (taken === origin ? !this.fieldOf(taken) : TAKING.has(keyOf(taken)!)) this.store(value, taken.object, depth + 1);
    else if (taken === origin && origin !== container) this.link(value, this.placeOf(taken), depth);
  }

  private addBindings(tree: Tree): void {
    const assign = (target: Node, value: Node | null | undefined, depth = 0): void =>
      this.move(value, this.placeOf(target), depth);
    for (const { id, init } of tree.all('VariableDeclarator')) assign(id, init);
    for (const { left, right } of tree.all('AssignmentExpression', 'AssignmentPattern')) assign(left, right);
    for (const node of tree.all('AssignmentPattern')) assign(node.left, node);
    for (const node of tree.all('RestElement')) assign(node.argument, node, 1);
    for (const { left, right } of tree.all('ForOfStatement'))
      assign(left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left, right, -1);
    for (const node of tree.all('ArrayPattern')) for (const each of node.elements) if (each) assign(each, node, -1);
    for (const { param } of tree.all('CatchClause')) if (param) this.link(THROWN, this.placeOf(param));
    for (const { argument } of tree.all('ThrowStatement')) this.move(argument, THROWN);
    for (const node of tree.all('LogicalExpression')) for (const each of [node.left, node.right]) this.move(each, node);
    for (const node of tree.all('ConditionalExpression'))
      for (const each of [node.consequent, node.alternate]) this.move(each, node);
    for (const node of tree.all(...FUNCTIONS, ...CLASSES)) if ('id' in node && node.id) assign(node.id, node);

    const contain = (value: Node | null | undefined, container: Node, depth = 1): void => {
      if (value) this.handedOn.push(value);
      this.move(value, container, depth);
    };
    for (const node of tree.all('ArrayExpression')) for (const each of node.elements) contain(each, node);
    for (const node of tree.all('ArrowFunctionExpression')) if (node.expression) contain(node.body, node);
    for (const node of tree.all('ReturnStatement', 'YieldExpression'))
      contain(node.argument, enclosing(node, FUNCTIONS)!, node.type === 'YieldExpression' ? 2 : 1);
  }

  private addMembers(tree: Tree): void {
    for (const node of tree.all('MemberExpression')) {
      const [key, parent] = [this.fieldOf(node), parentOf(node)];
      if (!isAssigned(node)) {
        if (key === undefined) this.move(node.object, node, -1);
      } else if (parent.type === 'AssignmentExpression') {
        if (key === undefined) this.handedOn.push(parent.right);
        this.store(this.placeOf(parent.right), node.object, 1);
      }
    }
    for (const node of tree.all('Property', 'MethodDefinition', 'PropertyDefinition')) {
      const [key, holder, { value }] = [this.fieldOf(node), parentOf(node), node];
      const kind = 'kind' in node ? node.kind : 'init';
      if (!value || kind === 'constructor') continue;
      if (holder.type === 'ObjectPattern') this.link(key ?? holder, this.placeOf(value), key === undefined ? -1 : 0);
      else if (kind === 'set') this.link(key ?? node, this.placeOf((value as estree.Function).params[0]!));
      else {
        // A descriptor's `value` comes back under another name.
        if (key === 'value') this.handedOn.push(value);
        if (key !== undefined) this.move(value, key, kind === 'get' ? -1 : 0);
        if (holder.type === 'ObjectExpression') this.move(value, holder, kind === 'get' ? 0 : 1);
        else if ('static' in node && node.static) this.move(value, parentOf(holder), 1);
        else this.move(value, this.instancesOf(holder as estree.ClassBody), 1);
      }
    }
    for (const node of tree.all('ObjectExpression', 'ObjectPattern'))
      for (const each of node.properties)
        if (each.type === 'SpreadElement') this.move(each.argument, node);
        else if (each.type === 'RestElement') this.move(node, each, -1);
  }

  private addClasses(tree: Tree): void {
    for (const node of tree.all(...CLASSES)) {
      this.link(node, node.body);
      this.link(node, 'constructor');
      this.link(this.strays, node.body);
      this.link(this.instancesOf(node.body), node, 1);
      const base = node.superClass?.type === 'Identifier' && this.variables.get(node.superClass);
      if (!node.superClass || base === undefined) continue;
      const declared: Node | undefined = base && base.defs.length === 1 ? base.defs[0]!.node : undefined;
      const known = declared?.type === 'VariableDeclarator' ? declared.init : declared;
      this.link(node.body, isType(known, CLASSES) ? known.body : this.strays);
      // Without a constructor of its own, a call of the class is one of its base.
      if (!node.body.body.some(isConstructor)) this.move(node.superClass, node);
    }
    const constructed = [
      ...tree.all('NewExpression').map(({ callee }) => callee),
      ...tree.all('MemberExpression').flatMap((node) => (keyOf(node) === 'prototype' ? node.object : [])),
    ];
    for (const node of constructed) if (node.type === 'Identifier') this.move(node, 'constructor');
  }

  private addCall(call: Call): void {
    const { callee, arguments: given } = call;
    const called = callee.type === 'Super' ? (enclosing(callee, CLASSES)!.superClass ?? callee) : callee;
    const method = callee.type === 'MemberExpression' ? keyOf(callee) : undefined;
    const receiver = callee.type === 'MemberExpression' ? callee.object : undefined;
    this.handedOn.push(...given);
    this.move(called, call, -1);
    append(this.calls, this.placeOf(called), given);
    const root = receiver ?? callee;
    if (root.type === 'Identifier' && !this.variables.has(root))
      for (const each of given) this.move(each, call, method === 'entries' ? 1 : method === 'fromEntries' ? -1 : 0);
    const global = root.type === 'Identifier' && !this.variables.has(root) ? root.name : undefined;
    if (given[0] && global === 'Reflect' && /^(apply|construct)$/.test(method!))
      append(
        this.calls,
        this.placeOf(given[0]),
        given
          .slice(method === 'apply' ? 2 : 1)
          .slice(0, 1)
          .map(spreadOf),
      );
    if (given[0] && SCHEDULING.has(method ?? global!)) append(this.calls, this.placeOf(given[0]), []);
    if (given[1] && method === 'addEventListener') append(this.calls, this.placeOf(given[1]), []);
    if (!receiver || method === undefined) return;

    if (method === 'call' || method === 'bind') append(this.calls, this.placeOf(receiver), given.slice(1));
    if (method === 'apply' && given[1]) append(this.calls, this.placeOf(receiver), [spreadOf(given[1])]);
    if (STORING.has(method) || method === 'assign')
      for (const each of given) {
        const isSpread = each.type === 'SpreadElement';
        const value = this.placeOf(isSpread ? each.argument : each);
        this.store(value, method === 'assign' ? given[0]! : receiver, isSpread || method === 'assign' ? 0 : 1);
      }
    if (TAKING.has(method)) this.move(receiver, call, -1);
    if (PASSING.has(method)) this.move(receiver, call, method === 'entries' ? 1 : 0);
    if (method === 'call' && PASSING.has(keyOf(receiver)!)) this.move(given[0], call);
    if (['concat', 'map', 'flatMap', 'then'].includes(method)) this.move(given[0], call, method === 'then' ? -1 : 0);
    if (given[0] && (ITERATING.has(method) || method === 'then'))
      append(this.calls, this.placeOf(given[0]), [method === 'then' ? receiver : spreadOf(receiver)]);
  }

  private addImports(
    { fileName, tree }: Linked,
    resolve: (specifier: string, importer: string) => string | undefined,
  ): void {
    const nameOf = (node: estree.Identifier | estree.Literal): string =>
      node.type === 'Identifier' ? node.name : String(node.value);
    // An export is also a property of its module's namespace.
    const exportAs = (place: Place, name: string): void => {
      this.link(place, this.hub(fileName, name));
      this.link(place, name);
    };
    for (const { specifiers, declaration } of tree.all('ExportNamedDeclaration')) {
      for (const { local, exported } of specifiers) exportAs(this.placeOf(local), nameOf(exported));
      for (const each of declaration ? tree.scopes.getDeclaredVariables(declaration) : [])
        if (each.scope.type === 'module') exportAs(each, each.name);
    }
    for (const { declaration } of tree.all('ExportDefaultDeclaration'))
      exportAs(this.placeOf(declaration as Node), 'default');
    for (const { source, specifiers } of tree.all('ImportDeclaration'))
      for (const each of specifiers) {
        const name = each.type === 'ImportSpecifier' ? nameOf(each.imported) : 'default';
        const from = resolve(String(source.value), fileName);
        if (from !== undefined) this.link(this.hub(from, name), this.placeOf(each.local));
      }
  }

  private addParameters(node: estree.Function, tree: Tree, linked: Set<Place>): void {
    const list = tree.scopes.acquire(node, true)!.set.get('arguments');
    if (!node.params.length && !list?.references.length) return;
    const callee = isConstructor(parentOf(node)) ? enclosing(node, CLASSES)! : node;
    for (const place of this.placesReachedBy(callee)) {
      if (!this.calls.has(place) || linked.has(place)) continue;
      linked.add(place);
      if (list?.references.length) this.link(this.argumentsOf(place, 'all'), list, 1);
      node.params.forEach((each, at) =>
        this.link(this.argumentsOf(place, each.type === 'RestElement' ? 'all' : at), this.placeOf(each)),
      );
    }
  }
}
