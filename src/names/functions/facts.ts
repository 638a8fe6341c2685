// What the text alone says about functions, in linear time: whose `name`, `length` or source the program may read.
//
// `x.name` is mostly a read of data, so a read counts for the functions that are traced to it. Where the text shows
// that `x` is a function, and the trace cannot be sure of having found all, it counts for every function that the
// program hands on as a value.
import { isBuiltin } from 'node:module';
import type * as estree from 'estree';
import type { FunctionFacts, TextFacts } from '../../flow/findings.js';
import { isAssigned } from '../../syntax/positions.js';
import { CLASSES, FUNCTIONS, isCallee, isType, parentOf, type Node, type Tree } from '../../syntax/tree.js';
import { namerOf, type Nameable } from '../function-names.js';
import { hostNames } from '../host-names.js';
import { append, Graph, isVariable, keyOf, type Linked, type Place, type Spot } from './graph.js';

interface Read extends Spot {
  node: Node;
}

type Kind = 'function' | 'constructor' | 'data';

/** How many property names a trace may pass, by what the text shows of the operand. */
const GUESSES = { data: 1, unknown: 2, constructor: 3, function: 3 };
/** A minifier could give some other function a name as short as this. */
const LONGEST_MADE_UP = 3;
/** These built-in modules print the names of what they are given. */
const SHOWING_MODULES = /^(node:)?(util|assert|console|test)\b/;

const isCode = (place: Place): place is Nameable => isType(place as Node, [...FUNCTIONS, ...CLASSES]);
const isGlobal = (tree: Tree, node: Node, ...names: string[]): boolean =>
  node.type === 'Identifier' && names.includes(node.name) && !tree.variableOf(node);

/** The text that an expression is compared with. */
function comparedText(node: Node): string | undefined {
  const parent = parentOf(node);
  if (parent.type === 'ChainExpression') return comparedText(parent);
  if (parent.type !== 'BinaryExpression' || !/^[=!]==?$/.test(parent.operator)) return undefined;
  const other = parent.left === node ? parent.right : parent.left;
  if (other.type === 'TemplateLiteral' && !other.expressions.length) return other.quasis[0]!.value.raw;
  return other.type === 'Literal' && typeof other.value === 'string' ? other.value : undefined;
}

/** What one use shows its value to be. */
function kindShownBy(use: Node): Kind | undefined {
  const parent = parentOf(use);
  switch (parent.type) {
    case 'NewExpression':
      return parent.callee === use ? 'constructor' : undefined;
    case 'BinaryExpression':
      return parent.operator === 'instanceof' && parent.right === use ? 'constructor' : undefined;
    case 'UnaryExpression':
      return parent.operator === 'typeof' && comparedText(parent) === 'function' ? 'function' : undefined;
    case 'MemberExpression': {
      const key = parent.object === use ? keyOf(parent) : undefined;
      if (key === undefined || /^(name|length|toString|constructor)$/.test(key)) return undefined;
      return key === 'prototype' ? 'constructor' : /^(call|apply|bind|displayName)$/.test(key) ? 'function' : 'data';
    }
    default:
      return isCallee(use) ? 'function' : undefined;
  }
}

function codeFromTextIn(tree: Tree): Node[] {
  const isHarmless = (part: Node): boolean => part.type === 'Literal' && !/[.[{]/.test(String(part.value));
  return tree
    .all('CallExpression', 'NewExpression')
    .filter((call) => isGlobal(tree, call.callee, 'eval', 'Function') && !call.arguments.every(isHarmless));
}

/** The explicit conversions to text, each with its operand. */
function conversionsIn(tree: Tree): [Node, Node][] {
  const calls = tree.all('CallExpression').flatMap((call): [Node, Node][] => {
    const { callee, arguments: given } = call;
    if (callee.type !== 'MemberExpression')
      return isGlobal(tree, callee, 'String') && given[0] ? [[call, given[0]]] : [];
    if (keyOf(callee) === 'toString' && !given.length) return [[call, callee.object]];
    const isBorrowed = /^Function\.(prototype\.)?toString\.call$/.test(tree.textOf(callee));
    return isBorrowed && given[0] ? [[call, given[0]]] : [];
  });
  const joined = [
    ...tree
      .all('TemplateLiteral')
      .flatMap((node) => (isType(parentOf(node), ['TaggedTemplateExpression']) ? [] : node.expressions)),
    ...tree.all('BinaryExpression').flatMap(({ operator, left, right }) => (operator === '+' ? [left, right] : [])),
  ];
  return [...calls, ...joined.map((node): [Node, Node] => [node, node])];
}

class Reader {
  private readonly trees: Tree[];
  private readonly kinds = new Map<Place, Set<Kind>>();

  constructor(
    private readonly modules: readonly Linked[],
    private readonly resolve: (specifier: string, importer: string) => string | undefined,
    private readonly graph: Graph,
  ) {
    this.trees = modules.map(({ tree }) => tree);
    for (const use of this.trees.flatMap((tree) => tree.all('Identifier', 'MemberExpression'))) {
      const kind = kindShownBy(use);
      const place = kind && this.graph.placeOf(use);
      if (place) this.kinds.set(place, (this.kinds.get(place) ?? new Set<Kind>()).add(kind));
    }
  }

  /** A property's name serves many objects, so it is a function's only if no use of it shows data. */
  kindOf(place: Place): Kind | undefined {
    if (place === 'constructor') return 'constructor';
    const kinds = this.kinds.get(place);
    if (typeof place === 'string' && kinds?.has('data')) return 'data';
    return (['function', 'constructor', 'data'] as const).find((kind) => kinds?.has(kind));
  }

  /** Whether all that the text puts in a place, or in the variables before it, are functions. */
  isPlainlyCode(place: Place, throughCalls: boolean, steps = 4): boolean {
    if (isCode(place) || isType(place as Node, ['ClassBody'])) return true;
    const sources = this.graph.sourcesOf(place);
    if (!steps || typeof place === 'string' || !sources.length) return false;
    if (!throughCalls && isVariable(place) && place.defs[0]?.type === 'Parameter') return false;
    return sources.every((source) => !source.depth && this.isPlainlyCode(source.place, throughCalls, steps - 1));
  }

  /** The objects from which `key` is read, by name or through a variable that may hold the text. */
  readsOf(key: string): Read[] {
    const { graph, trees } = this;
    const texts = trees.flatMap((tree) => tree.all('Literal').filter(({ value }) => value === key));
    const keys = new Set(texts.flatMap((text) => graph.placesReachedBy(text)));
    const members = trees
      .flatMap((tree) => tree.all('MemberExpression', 'Property'))
      .flatMap((node): [Node, Node][] => {
        const [holder, written] = node.type === 'Property' ? [parentOf(node), node.key] : [node.object, node.property];
        const isRead = node.type === 'Property' ? holder.type === 'ObjectPattern' : !isAssigned(node);
        return isRead && (keyOf(node) === key || (node.computed && keys.has(graph.placeOf(written))))
          ? [[node, holder]]
          : [];
      });
    // As in `Reflect.get(fn, 'name')`.
    const reflected = texts.flatMap((text): [Node, Node][] => {
      const call = parentOf(text);
      const isRead = call.type === 'CallExpression' && call.arguments[1] === text && call.arguments.length === 2;
      return isRead ? [[call, call.arguments[0]!]] : [];
    });
    return [...members, ...reflected].map(([node, holder]) => ({ node, place: graph.placeOf(holder), depth: 0 }));
  }

  /** What is handed to the console, to an imported package or to a script from elsewhere, with its contents. */
  shown(): Spot[] {
    const { globals } = hostNames();
    return this.modules.flatMap(({ fileName, tree }) => {
      const isOutside = (specifier: unknown): boolean =>
        typeof specifier === 'string' &&
        this.resolve(specifier, fileName) === undefined &&
        (!isBuiltin(specifier) || SHOWING_MODULES.test(specifier));
      const isForeign = (node: Node | null | undefined, steps = 8): boolean => {
        if (!node || !steps) return false;
        if (node.type === 'MemberExpression') return isForeign(node.object, steps - 1);
        if (node.type === 'ArrayExpression') return node.elements.some((each) => isForeign(each, steps - 1));
        if (node.type === 'ImportExpression') return isOutside((node.source as estree.Literal).value);
        if (node.type === 'AwaitExpression') return isForeign(node.argument, steps - 1);
        if (node.type === 'CallExpression' || node.type === 'NewExpression')
          return isGlobal(tree, node.callee, 'require')
            ? isOutside((node.arguments[0] as estree.Literal | undefined)?.value)
            : isForeign(node.callee, steps - 1);
        if (node.type !== 'Identifier') return false;
        const variable = tree.variableOf(node);
        if (!variable) return node.name === 'console' || !globals.has(node.name);
        const [definition] = variable.defs;
        if (definition?.type === 'ImportBinding') return isOutside(definition.parent.source.value);
        return definition?.type === 'Variable' && isForeign(definition.node.init, steps - 1);
      };
      // A helper applies an imported decorator to the class that comes with it.
      const given = tree
        .all('CallExpression', 'NewExpression')
        .filter(
          ({ callee, arguments: [first] }) =>
            isForeign(callee) || (first?.type === 'ArrayExpression' && isForeign(first)),
        )
        .flatMap((call) => call.arguments.map((each) => (each.type === 'SpreadElement' ? each.argument : each)));
      const heirs = tree.all(...CLASSES).flatMap((node) => (isForeign(node.superClass) ? node.body : []));
      return [
        ...given.flatMap((node) => [0, 1, 2].map((depth) => ({ place: this.graph.placeOf(node), depth }))),
        ...heirs.map((place) => ({ place, depth: 0 })),
      ];
    });
  }
}

export function functionFactsFromText(
  modules: readonly Linked[],
  resolve: (specifier: string, importer: string) => string | undefined,
  graph = new Graph(modules, resolve),
): TextFacts {
  const reader = new Reader(modules, resolve, graph);
  const all = modules.flatMap(({ tree }) => tree.all(...FUNCTIONS, ...CLASSES) as Nameable[]);
  const functions = new Map<Node, FunctionFacts>(all.map((node) => [node, { isCalled: true, isVisible: true }]));
  const mark = (place: Place, fact: Exclude<keyof FunctionFacts, 'clones'>): void => {
    if (isCode(place)) functions.get(place)![fact] = true;
  };
  const traceByKind = (reads: Read[], visit: (place: Place, guessed: number, read: Read) => void): void => {
    for (const [kind, guesses] of Object.entries(GUESSES))
      graph.trace(
        reads.filter(({ place }) => (reader.kindOf(place) ?? 'unknown') === kind),
        { guesses },
        visit,
      );
  };

  const constructors = new Set<Place>();
  graph.trace(
    [{ place: 'constructor', depth: 0 }],
    { guesses: 1, deepest: 0 },
    (place) => void constructors.add(place),
  );
  const nameReads = new Map<Node, Node[]>();
  // A method has its name from its key, which only `isNameRead` keeps.
  const readName = (place: Place, isSure: boolean, read?: Read): void => {
    if (!isCode(place) || (read && reader.kindOf(read.place) === 'constructor' && !constructors.has(place))) return;
    mark(place, isSure || namerOf(place) === undefined ? 'isNameRead' : 'mayHaveNameRead');
    if (read) append(nameReads, read.node, place);
  };
  const [compared, reads] = [new Set<string>(), [] as Read[]];
  for (const read of reader.readsOf('name')) {
    const text = comparedText(read.node) ?? '';
    if (text.length > LONGEST_MADE_UP) compared.add(text);
    else reads.push(read);
  }
  for (const node of compared.size ? all : []) {
    const namer = namerOf(node) ?? keyOf(parentOf(node)) ?? '';
    // The linker tells two variables of one name apart by a suffix.
    if (compared.has(typeof namer === 'string' ? namer : namer.name.replace(/\$\w{1,2}$/, ''))) readName(node, true);
  }
  traceByKind(reads, (place, guessed, read) => readName(place, !guessed && read.place !== 'constructor', read));

  const open = reads.filter(({ place }) => place !== 'constructor' && !reader.isPlainlyCode(place, false));
  const [ofFunction, ofConstructor] = ['function', 'constructor'].map((kind) =>
    open.find(({ place }) => reader.kindOf(place) === kind),
  );
  const spots = (nodes: Node[]): Spot[] => nodes.map((node) => ({ place: graph.placeOf(node), depth: 0 }));
  const doubt = ofFunction ?? ofConstructor;
  if (doubt) {
    graph.trace(spots(graph.handedOn), { guesses: 1, deepest: 0 }, (place) => {
      readName(place, false, doubt);
    });
  }

  graph.trace(reader.shown(), { guesses: GUESSES.unknown }, (place) => {
    mark(place, 'isNameShown');
    if (typeof place === 'string' || isVariable(place)) return undefined;
    // An instance shows the name of its constructor.
    return place.type === 'hub'
      ? place.instancesOf
      : place.type === 'NewExpression'
        ? graph.placeOf(place.callee)
        : undefined;
  });
  traceByKind(reader.readsOf('length'), (place) => mark(place, 'isLengthRead'));

  const conversions = modules
    .flatMap(({ tree }) => conversionsIn(tree))
    .map(([node, operand]): Read => ({ node, place: graph.placeOf(operand), depth: 0 }));
  const sure = conversions.filter(({ place }) => reader.isPlainlyCode(place, true));
  const likely = conversions.filter(({ place }) => isVariable(place) && reader.kindOf(place) === 'function');
  graph.trace([...sure, ...likely], { guesses: 0 }, (place) => mark(place, 'isSourceRead'));
  return {
    functions,
    codeFromText: modules.flatMap(({ tree }) => codeFromTextIn(tree)),
    sourceReads: sure.map(({ node }) => node),
    nameReads,
  };
}
