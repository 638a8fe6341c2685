// Writes the verdicts into a chunk. Closure keeps or renames a name everywhere at once, so each property to rename gets
// a spelling of its own first, and a private `value` does not stay because a public one exists:
//
//   this.value = event.value      →      this.value$cz4 = event.value
import { MARK_PREFIX, type Mark } from '../emit/marks.js';
import type { Followed, TextFacts } from '../flow/findings.js';
import { propertyNamesIn } from '../flow/language/vocabulary.js';
import { Edits } from '../syntax/edits.js';
import {
  CLASSES,
  FUNCTIONS,
  isType,
  parentOf,
  plainKey,
  type FunctionNode,
  type Node,
  type Tree,
} from '../syntax/tree.js';
import type { Nameable } from './function-names.js';
import { dropUnreachable } from './unreachable.js';

export interface Rewriting {
  findings: TextFacts & Partial<Pick<Followed, 'unread'>>;
  prefix: string;
  placeholderAt(site: Node): string | undefined;
  functionNames: ReadonlyMap<Nameable, string>;
  /** Whether Closure runs next, and code that cannot run may go. */
  isAdvanced: boolean;
  isUntouchable(node: Node): boolean;
}

export function arityOf({ functions }: TextFacts, node: FunctionNode): 'read' | 'visible' | 'unseen' {
  const parent = parentOf(node);
  const isConstructor = parent.type === 'MethodDefinition' && parent.kind === 'constructor';
  const { isLengthRead, isVisible } = functions.get(isConstructor ? parentOf(parentOf(parent)) : node) ?? {};
  return isLengthRead ? 'read' : isVisible ? 'visible' : 'unseen';
}

function markArity(edits: Edits, findings: TextFacts, node: FunctionNode): void {
  const [last, arity] = [node.params.at(-1), arityOf(findings, node)];
  const mark: Mark = arity === 'read' ? 'counted' : 'uncounted';
  if (last && arity !== 'visible') edits.text.appendLeft(last.start, `/*${MARK_PREFIX}${mark}*/`);
}

/** Declared functions are hoisted, so their names are set before the first statement of their block. */
function firstStatementAround(declaration: Node): Node {
  const statement = parentOf(declaration).type.startsWith('Export') ? parentOf(declaration) : declaration;
  const block = parentOf(statement);
  const statements: Node[] = block.type === 'SwitchCase' ? block.consequent : (block as { body: Node[] }).body;
  return statements.find((each) => !('directive' in each))!;
}

/** Tells whether it needs the helper. */
function keepName(edits: Edits, node: Nameable, name: string, helper: string, textPrefix: string): boolean {
  const text = JSON.stringify(name);
  if (isType(node, CLASSES)) {
    const hasOwn = node.body.body.some(
      (member) => 'static' in member && member.static && plainKey(member)?.name === 'name',
    );
    // A getter runs no code as the class is defined, so a consumer's bundler can still drop the class.
    if (!hasOwn)
      edits.text.appendLeft(node.body.start + 1, `static get name(){return ${JSON.stringify(textPrefix + name)}}`);
    return false;
  }
  if (node.type !== 'FunctionDeclaration') {
    const isConstructed = parentOf(node).type === 'NewExpression';
    edits.wrap(node, `${isConstructed ? '(' : ''}/*#__PURE__*/${helper}(`, `,${text})${isConstructed ? ')' : ''}`);
  } else if (node.id) edits.text.appendLeft(firstStatementAround(node).start, `;${helper}(${node.id.name},${text});`);
  return true;
}

export function rewrite(tree: Tree, rewriting: Rewriting): Edits {
  const { findings, prefix, isAdvanced } = rewriting;
  const edits = new Edits(tree);
  const { unread } = findings;
  const isDropped = unread ? dropUnreachable(edits, { ...findings, unread }, rewriting.isUntouchable) : () => false;

  for (const site of [...propertyNamesIn(tree), ...tree.all('Literal')]) {
    const placeholder = rewriting.placeholderAt(site);
    const member = parentOf(site);
    if (!placeholder || isDropped(site)) continue;
    if (site.type === 'Literal') edits.replace(site, JSON.stringify(placeholder));
    else
      edits.replace(
        site,
        member.type === 'Property' && member.shorthand ? `${placeholder}: ${site.name}` : placeholder,
      );
  }
  for (const node of isAdvanced ? tree.all(...FUNCTIONS) : []) if (!isDropped(node)) markArity(edits, findings, node);

  // After the optimisers, `finish` replaces a marker by the shortest syntax that gives the name.
  const helper = isAdvanced ? `${prefix}name` : `${prefix}setName`;
  const needsHelper = [...rewriting.functionNames].filter(
    ([node, name]) => !isDropped(node) && keepName(edits, node, name, helper, isAdvanced ? helper : ''),
  );
  const object = tree.topLevelVariables.some(({ name }) => name === 'Object') ? '({}).constructor' : 'Object';
  if (needsHelper.length && !isAdvanced)
    edits.text.append(
      `\n;function ${helper}(target, value) { return ${object}.defineProperty(target, 'name', { value, configurable: true }); }\n`,
    );
  return edits;
}
