// With --define process.env.MODE='"fast"':   if (process.env.MODE === 'slow')   →   if (("fast") === 'slow')
import { Edits } from '../syntax/edits.js';
import { isAssigned } from '../syntax/positions.js';
import { parentOf, plainKey, Tree, type Node } from '../syntax/tree.js';

function nextStep(node: Node): string | undefined {
  const member = parentOf(node);
  if (member.type !== 'MemberExpression' || member.object !== node) return undefined;
  return member.property.type === 'Literal' ? String(member.property.value) : plainKey(member)?.name;
}

/** The longest defined path that starts at `root`. */
function longestMatch(root: Node, rootName: string, values: Map<string, string>): [Node, string] | undefined {
  let match: [Node, string] | undefined;
  for (let node = root, path = rootName; ; node = parentOf(node)) {
    const value = values.get(path);
    if (value !== undefined && !isAssigned(node)) match = [node, value];
    const step = nextStep(node);
    if (step === undefined) return match;
    path += `.${step}`;
  }
}

function startsStatement(node: Node): boolean {
  let at = node;
  while (at.type !== 'ExpressionStatement' && parentOf(at)?.start === node.start) at = parentOf(at);
  return at.type === 'ExpressionStatement';
}

/** The edits that put the defined values into a module, unless it mentions none. */
export function applyDefines(
  code: string,
  defines: Record<string, string>,
  parse = () => new Tree(code),
): Edits | undefined {
  const values = new Map(Object.entries(defines));
  if (![...values.keys()].some((key) => code.includes(key.split('.').at(-1)!))) return undefined;
  const tree = parse();
  const edits = new Edits(tree);
  const globals = tree.scopes.globalScope!.through.map((reference) => reference.identifier as Node);
  for (const root of [...globals, ...tree.all('MetaProperty')]) {
    const [node, value] = longestMatch(root, tree.textOf(root), values) ?? [];
    if (!node) continue;
    // A parenthesis at the start of a line would join it to a previous line that has no semicolon.
    const needsGuard =
      startsStatement(node) && !/(^|[;{)]|else)\s*$/.test(code.slice(Math.max(0, node.start - 200), node.start));
    edits.renameVariable(node, `${needsGuard ? ';' : ''}(${value})`);
  }
  return edits;
}
