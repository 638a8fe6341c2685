// Where the values of the user's own code come from. The walk ends at a package, so it is as short as that code.
import type * as estree from 'estree';
import type { Variable } from 'eslint-scope';
import { CLASSES, enclosing, isCallee, isType, parentOf, type Node } from '../../syntax/tree.js';
import { append, isVariable, keyOf } from '../functions/graph.js';
import type { Bundled } from './bundled.js';
import { classAround } from './members.js';

/** An expression, a variable, or the properties of one name in the user's code. */
type Place = Node | Variable | string;
type Call = estree.CallExpression | estree.NewExpression;

/**
 * `contents`: all that a value may be or hold, which is anything where the text does not show it.
 * `roots`: what the text shows it to be taken from. `named`: the same, without what a function is given.
 */
type Reach = 'contents' | 'roots' | 'named';

export interface Found {
  packages: Set<string>;
  isAnything?: boolean;
  isOutside?: boolean;
  isPlatform?: boolean;
}

/** The roots of a value lie within a few steps of it. The bound keeps a walk for each call linear. */
const MOST_ROOT_STEPS = 200;

export class Origins {
  private readonly uses = new Map<Place, Node[]>();
  /** By property name, function or class: what it is given, or gives to a callback. */
  private readonly values = new Map<Place, Place[]>();

  constructor(private readonly bundled: Bundled) {
    const own = <Type extends Node['type']>(...types: Type[]): Extract<Node, { type: Type }>[] =>
      bundled.all(...types).filter((node) => !bundled.packageOf(node));
    for (const node of own('Identifier', 'MemberExpression')) {
      const [place, parent] = [this.placeOf(node), parentOf(node)];
      if (place === node) continue;
      append(this.uses, place, node);
      if (node.type !== 'MemberExpression' || parent.type !== 'AssignmentExpression' || parent.left !== node) continue;
      append(this.values, place, parent.right);
      if (node.object.type === 'ThisExpression') append(this.values, classAround(node) ?? node, place);
    }
    for (const node of own('Property', 'PropertyDefinition', 'MethodDefinition'))
      if (node.value && parentOf(node).type !== 'ObjectPattern') append(this.values, keyOf(node) ?? node, node.value);
    // What a function hands to its callback leaves it, as its result does.
    for (const { callee, arguments: given } of own('CallExpression')) {
      const [definition] = bundled.variableOf(callee)?.defs ?? [];
      if (definition?.type === 'Parameter')
        for (const each of given) append(this.values, definition.node as Node, each);
    }
  }

  /** With the `seen` of an earlier walk, it finds only what is new. */
  find(nodes: readonly Node[], reach: Reach, seen = new Set<Place>()): Found {
    const found: Found = { packages: new Set() };
    const queue: Place[] = [...nodes];
    for (const place of queue) {
      if (reach !== 'contents' && seen.size > MOST_ROOT_STEPS) break;
      if (seen.has(place)) continue;
      seen.add(place);
      for (const next of this.before(place, reach, found)) if (next) queue.push(next);
    }
    return found;
  }

  /** Whether a value is plainly a list or a record that is written in place, and so has no methods of a package. */
  isLiteral(node: Node, steps = 3): boolean {
    const value = this.bundled.valueOf(node);
    if (value.type === 'ObjectExpression') return value.properties.every(({ type }) => type === 'Property');
    if (value.type === 'ArrayExpression') return true;
    const [definition] = this.bundled.variableOf(value)?.defs ?? [];
    const callee = definition?.type === 'Parameter' && (definition.node as estree.Function);
    const given =
      callee && callee.params[0] === definition.name && this.isOnlyCalled(callee)
        ? this.callsOf(callee).map((call) => call.arguments[0])
        : value.type === 'MemberExpression' && value.object.type === 'ThisExpression'
          ? this.values.get(keyOf(value)!)
          : undefined;
    return !!steps && !!given?.length && given.every((each) => !!each && this.isLiteral(each as Node, steps - 1));
  }

  private placeOf(node: Node): Place {
    return this.bundled.variableOf(node) ?? (node.type === 'MemberExpression' ? keyOf(node) : undefined) ?? node;
  }

  private usesOf(callee: Node): Node[] {
    const parent = parentOf(callee);
    if (parent.type === 'MethodDefinition' && parent.kind === 'constructor')
      return this.usesOf(enclosing(parent, CLASSES)!);
    const name =
      'id' in callee && callee.type.endsWith('Declaration') ? callee.id : (parent as estree.VariableDeclarator).id;
    const place = name ? this.placeOf(name) : keyOf(parent);
    return place ? (this.uses.get(place) ?? []).filter((use) => use !== name) : [callee];
  }

  private callsOf(callee: Node): Call[] {
    return this.usesOf(callee)
      .map(parentOf)
      .filter((call) => isType(call, ['CallExpression', 'NewExpression']));
  }

  private isOnlyCalled(callee: Node): boolean {
    return keyOf(parentOf(callee)) === undefined && this.usesOf(callee).every(isCallee);
  }

  /** What the code around one use may put into its value. */
  private storedAt(use: Node): (Place | null | undefined)[] {
    let at = use;
    while (parentOf(at).type === 'MemberExpression' && parentOf(at).start === at.start) at = parentOf(at);
    const parent = parentOf(at);
    if (parent.type === 'AssignmentExpression') return [parent.left === at ? parent.right : this.placeOf(parent.left)];
    if (parent.type === 'VariableDeclarator') return [this.placeOf(parent.id)];
    return parent.type === 'CallExpression' && (parent.callee !== at || at !== use) ? parent.arguments : [];
  }

  private beforeVariable(variable: Variable, reach: Reach, found: Found): (Place | null | undefined)[] {
    const [definition] = variable.defs;
    const name = definition && this.bundled.packageOf(definition.node as Node);
    if (name) return (found.packages.add(name), []);
    const written = variable.references.map(({ writeExpr }) => writeExpr as Node | undefined);
    const stored = reach === 'contents' ? (this.uses.get(variable) ?? []).flatMap((use) => this.storedAt(use)) : [];
    if (definition?.type === 'FunctionName' || definition?.type === 'ClassName') written.push(definition.node as Node);
    else if (definition?.type === 'Parameter') {
      const callee = definition.node as Node;
      const isCallback = isType(parentOf(callee), ['CallExpression', 'NewExpression']);
      found.isAnything ||= !isCallback && !this.isOnlyCalled(callee);
      // A callback gets what its receiver has, or was given beside it.
      for (const call of reach === 'named' ? [] : this.callsOf(callee))
        written.push(...(isCallback ? [call.callee] : []), ...call.arguments.filter((each) => each !== callee));
    } else found.isAnything ||= definition?.type !== 'Variable' && definition?.type !== 'ImportBinding';
    return [...written, ...stored];
  }

  private before(place: Place, reach: Reach, found: Found): (Place | null | undefined)[] {
    const { bundled } = this;
    const isDeep = reach === 'contents';
    if (isVariable(place)) return this.beforeVariable(place, reach, found);
    if (typeof place === 'string') {
      const stored = isDeep ? (this.uses.get(place) ?? []).flatMap((use) => this.storedAt(use)) : [];
      return [...(this.values.get(place) ?? []), ...stored];
    }
    found.isOutside ||= bundled.isOutside(place) || bundled.makesCode(place);
    const chunk = bundled.chunkAt(place);
    if (chunk) return chunk.tree.all('ExportSpecifier').map(({ local }) => local);
    switch (place.type) {
      case 'Identifier':
        found.isPlatform ||= /^[a-z]/.test(bundled.globalAt(place) ?? '') && place.name !== 'undefined';
        return [bundled.variableOf(place)];
      case 'MemberExpression':
        if (place.object.type === 'ThisExpression' && keyOf(place) !== undefined)
          return [keyOf(place), classAround(place)?.superClass];
        return [place.object, isDeep ? keyOf(place) : undefined];
      case 'ThisExpression':
      case 'Super':
        found.isAnything ||= !classAround(place);
        return [classAround(place)];
      case 'CallExpression':
      case 'NewExpression': {
        // A Proxy can answer to any name, as other code can.
        found.isOutside ||= bundled.globalAt(place.callee) === 'Proxy';
        // A bundler's helper wraps the module that it is given.
        const isHelper = !bundled.ownerOf(bundled.valueOf(place.callee));
        const method = isDeep ? undefined : place.callee.type === 'MemberExpression' && keyOf(place.callee);
        return [place.callee, ...(isDeep || (isHelper && !method) ? place.arguments : [])];
      }
      case 'TaggedTemplateExpression':
        return [place.tag, ...place.quasi.expressions];
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ClassDeclaration':
      case 'ClassExpression': {
        const name = bundled.packageOf(place.body);
        if (name) return (found.packages.add(name), []);
        if ('params' in place) return [...bundled.resultsOf(place), ...(this.values.get(place) ?? [])];
        const members = isDeep ? place.body.body.map((each) => ('value' in each ? each.value : undefined)) : [];
        return [place.superClass, ...members, ...((isDeep && this.values.get(place)) || [])];
      }
      case 'ArrayExpression':
        return place.elements;
      case 'ObjectExpression':
        return place.properties.map((each) => (each.type === 'Property' ? each.value : each));
      case 'SpreadElement':
      case 'AwaitExpression':
        return [place.argument];
      case 'ChainExpression':
        return [place.expression];
      case 'SequenceExpression':
        return [place.expressions.at(-1)];
      case 'ConditionalExpression':
        return [place.consequent, place.alternate];
      case 'LogicalExpression':
      case 'AssignmentExpression':
        return [place.left, place.right];
      case 'Literal':
      case 'TemplateLiteral':
      case 'UnaryExpression':
      case 'UpdateExpression':
      case 'BinaryExpression':
      case 'ImportExpression':
      case 'MetaProperty':
        return [];
      default:
        found.isAnything = true;
        return [];
    }
  }
}
