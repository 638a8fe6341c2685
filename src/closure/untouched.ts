// Code that Closure rejects, crashes on or is seen to damage is cut out before it runs, and pasted back afterwards. What
// stays in its place names all that the code uses of its surroundings, so that Closure keeps that and tells its new names:
//
//   const f = (n) => (total += n * rate);      →      const f = $untouched(() => $untouched(0, total, rate, total = $use(0)));
import type * as estree from 'estree';
import { Edits, type Mapped } from '../syntax/edits.js';
import { isAssigned, startsConstructorPath } from '../syntax/positions.js';
import {
  CLASSES,
  enclosing,
  FUNCTIONS,
  isType,
  OWN_THIS,
  parentOf,
  Tree,
  type FunctionNode,
  type Node,
} from '../syntax/tree.js';
import type { Markers } from './markers.js';
import { declarationOf } from './shields/private-names.js';

type Range = Pick<Node, 'start' | 'end'>;

const holds = (outer: Range, inner: Range | undefined): boolean =>
  !!inner && outer.start <= inner.start && inner.end <= outer.end;

/** Methods and declared functions are no expressions, so they stay as stubs. */
function needsStub(node: Node): node is FunctionNode {
  const parent = parentOf(node);
  if (node.type !== 'FunctionExpression') return node.type === 'FunctionDeclaration';
  return (
    parent.type === 'MethodDefinition' || (parent.type === 'Property' && (parent.method || parent.kind !== 'init'))
  );
}

function canBeCut(tree: Tree, node: Node): boolean {
  const parent = parentOf(node);
  const isOutermostValue =
    parent.type === 'VariableDeclarator'
      ? parent.init === node && !enclosing(node, FUNCTIONS)
      : parent.type === 'ExpressionStatement' && !enclosing(node, FUNCTIONS);
  if (!isOutermostValue && !isType(node, [...FUNCTIONS, ...CLASSES, 'ObjectExpression'])) return false;
  const isTiedOutside = (use: Node): boolean => {
    const isPause = isType(use, ['AwaitExpression', 'YieldExpression']);
    return holds(node, use) && !holds(node, isPause ? enclosing(use, FUNCTIONS) : enclosing(use, OWN_THIS));
  };
  const newTargets = tree.all('MetaProperty').filter(({ meta }) => meta.name === 'new');
  return ![...tree.all('Super', 'AwaitExpression', 'YieldExpression'), ...newTargets].some(isTiedOutside);
}

export class Untouched {
  /** The code of each piece, with a numbered gap for each thing that it uses of its surroundings. */
  private readonly pieces: { text: string; isStub: boolean }[] = [];

  constructor(private readonly markers: Markers) {}

  /** The smallest piece around a range that is not cut out yet. If there is none, those that overlap it. */
  piecesAt(tree: Tree, range: Range): Node[] {
    const calls = tree.all('CallExpression').filter(({ callee }) => tree.textOf(callee) === this.markers.untouched);
    const standIns = calls.flatMap((call) => {
      const index = call.arguments[0] as estree.Literal;
      if (index.type !== 'Literal') return [];
      const outer = parentOf(parentOf(call));
      return this.pieces[index.value as number]!.isStub ? enclosing(outer, FUNCTIONS)! : outer;
    });
    const candidates = [
      ...tree.all(...FUNCTIONS, ...CLASSES, 'ObjectExpression'),
      ...tree.all('VariableDeclarator').flatMap(({ init }) => init ?? []),
      ...tree.all('ExpressionStatement').map(({ expression }) => expression),
    ];
    const overlapping = candidates
      .filter((node) => node.start < range.end && range.start < node.end && !standIns.some((each) => holds(each, node)))
      .filter((node) => canBeCut(tree, node))
      .sort((a, b) => b.start - a.start || a.end - b.end);
    const around = overlapping.find((node) => holds(node, range));
    return around ? [around] : overlapping;
  }

  /** The chunk without the pieces. Of two that are nested, the outer one is cut. */
  cut(chunk: Mapped, tree: Tree, pieces: readonly Node[]): Mapped {
    const edits = new Edits(tree);
    for (const piece of new Set(pieces))
      if (!pieces.some((other) => other !== piece && holds(other, piece))) this.cutPiece(edits, piece);
    return edits.after(chunk);
  }

  /** Puts the pieces back into restored code. A piece may hold the stand-in of an earlier one. */
  paste(chunk: Mapped): Mapped {
    const { untouched } = this.markers;
    if (!chunk.code.includes(`${untouched}(`)) return chunk;
    const edits = new Edits(new Tree(chunk.code));
    const { tree } = edits;
    for (const call of tree.all('CallExpression')) {
      const [index, ...uses] = call.arguments as Node[];
      if (tree.textOf(call.callee) !== untouched || index?.type !== 'Literal') continue;
      const { text, isStub } = this.pieces[index.value as number]!;
      const spell = (use: Node): string => {
        if (use.type === 'MemberExpression' && use.property.type === 'PrivateIdentifier')
          return tree.textOf(use.property);
        return isType(use, ['Identifier', 'ThisExpression']) ? tree.textOf(use) : `(0,${tree.textOf(use)})`;
      };
      const gaps = new RegExp(`${untouched.replaceAll('$', '\\$')}(\\d+)_`, 'g');
      const code = text.replace(gaps, (_, at: string) => spell(uses[Number(at)]!));
      const standIn = parentOf(enclosing(call, FUNCTIONS)!);
      const stub = isStub ? enclosing(standIn, FUNCTIONS) : undefined;
      edits.replace(stub ? parametersAndBody(tree, stub) : standIn, stub ? code : `(${code})`);
    }
    return this.paste(edits.after(chunk));
  }

  private cutPiece(outside: Edits, piece: Node): void {
    const { tree } = outside;
    const { untouched, use, prefix } = this.markers;
    const isStub = needsStub(piece);
    const range = isStub ? parametersAndBody(tree, piece) : piece;
    const inside = new Edits(tree);
    const [uses, writes] = [[] as string[], new Set<string>()];
    const gapFor = (text: string): string =>
      `${untouched}${uses.includes(text) ? uses.indexOf(text) : uses.push(text) - 1}_`;

    const nodes = tree.all('Identifier', 'ThisExpression', 'PrivateIdentifier').filter((node) => holds(range, node));
    // A shorthand property has two identifiers in one place, of which the variable comes last.
    for (const node of new Map(nodes.map((each) => [each.start, each])).values()) {
      const variable = tree.variableOf(node);
      const isOwnName = piece.type === 'ClassDeclaration' && piece.id === node;
      if (node.type === 'ThisExpression') {
        if (!holds(piece, enclosing(node, OWN_THIS))) inside.replace(node, gapFor('this'));
      } else if (node.type === 'PrivateIdentifier') {
        if (!holds(piece, parentOf(declarationOf(node)))) inside.replace(node, gapFor(`this.#${node.name}`));
      } else if (variable && !isOwnName && !holds(piece, variable.scope.block as Node)) {
        inside.renameVariable(node, gapFor(node.name));
        if (isAssigned(node)) writes.add(`${node.name}=${use}(0)`);
      } else if (variable?.defs.length) {
        // Closure's short names for the variables outside must not meet those inside.
        inside.renameVariable(node, `${prefix}_${node.name}`);
      }
    }

    const index = this.pieces.push({ text: inside.text.slice(range.start, range.end), isStub }) - 1;
    const standIn = ` ${untouched}(()=>${untouched}(${[index, ...uses, ...writes].join()}))`;
    const { kind } = parentOf(piece) as estree.MethodDefinition;
    const start = kind === 'constructor' && enclosing(piece, CLASSES)!.superClass ? 'super();' : '';
    // A function that mentions `arguments` and `this` keeps its parameters and its receiver, and is not inlined.
    if (isStub)
      outside.replace(range, `(${kind === 'set' ? prefix : ''}){${start}${use}(0,arguments,this);return${standIn}}`);
    else if (piece.type === 'ClassDeclaration') outside.replace(piece, `let ${piece.id.name}=${standIn};`);
    else outside.replace(piece, startsConstructorPath(piece) ? `(${standIn})` : standIn);
  }
}

function parametersAndBody(tree: Tree, node: FunctionNode): Range {
  return { start: tree.code.indexOf('(', ('id' in node && node.id?.end) || node.start), end: node.end };
}
