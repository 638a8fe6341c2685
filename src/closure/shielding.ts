import type { Variable } from 'eslint-scope';
import { Edits } from '../syntax/edits.js';
import { startsConstructorPath } from '../syntax/positions.js';
import { Risks } from '../syntax/risks.js';
import { isType, parentOf, type FunctionNode, type Node, type Tree } from '../syntax/tree.js';
import type { Markers } from './markers.js';

/** What the code of all chunks shows, taken together. */
export interface Survey {
  /** Properties that some getter computes with effects, and that some setter receives. */
  getters: ReadonlySet<string>;
  setters: ReadonlySet<string>;
  /** Methods that Closure may find to have no effect. */
  inertMethods: ReadonlySet<string>;
  /** Methods that are called inside a `try`, on something other than `this`. */
  triedMethods: ReadonlySet<string>;
  subclassesExist: boolean;
  /** The names by which one module or script can get from another something that may not be a class. */
  nonClasses: ReadonlySet<string>;
  /** Properties that are used other than by calling them. */
  takenNames: ReadonlySet<string>;
  namesOnThis: ReadonlySet<string>;
  hasBigints: boolean;
  definesHasInstance: boolean;
  /** Some `toString`, `valueOf` or `Symbol.toPrimitive` may change state or throw. */
  convertsWithEffects: boolean;
}

export interface Whole extends Survey {
  markers: Markers;
  /** The spellings of the properties that may be renamed. */
  placeholders: ReadonlySet<string>;
  /** Placeholders that Closure must neither move nor remove. Shielding adds to them. */
  pinned: Set<string>;
  /** Whether the members of an object may become variables, where that looks safe. */
  mayCollapse: boolean;
}

/** What was taken out of a chunk, for putting it back. */
export interface Removed {
  /** The index of the chunk. */
  chunk: number;
  /** Import and re-export statements, in order. */
  header: string[];
  regexps: string[];
  /** The members that must still be there, by where their class or literal starts. */
  members: Map<number, string[]>;
}

/** One chunk on its way to Closure. */
export class Shielding extends Edits {
  readonly removed: Removed = { chunk: 0, header: [], regexps: [], members: new Map() };
  /** Statements to run after the module's own. */
  readonly footer: string[] = [];
  /** Properties made up for this chunk, which Closure must leave alone. */
  readonly inventedNames = new Set<string>();
  /** Imports and exports that Closure follows into other modules. In a build it sees no further than the chunk. */
  readonly joined = new Set<Variable | undefined>();
  readonly risks: Risks;
  protected readonly shielded = new Set<Node>();
  protected readonly tags = new Map<Node, Set<string>>();

  constructor(
    tree: Tree,
    readonly whole: Whole,
  ) {
    super(tree);
    this.risks = new Risks(tree, whole.markers.prefix);
  }

  /** Passes a value through an unknown call, which Closure neither drops nor moves past another effect. */
  shield(node: Node, anchor?: 'this'): void {
    if (this.shielded.has(node) && !anchor) return;
    this.shielded.add(node);
    const [open, close] = startsConstructorPath(node) ? ['(', ')'] : ['', ''];
    const [first, last] = node.type === 'SequenceExpression' ? ['(', ')'] : ['', ''];
    this.wrap(node, ` ${open}${this.whole.markers.use}(${first}`, `${last}${anchor ? `,${anchor}` : ''})${close}`);
  }

  /** An expression that uses these names and does nothing. */
  mention(names: string[]): string {
    return `${this.whole.markers.use}(0,${names.join()})`;
  }

  mentionInBody({ body }: FunctionNode, names: string[]): void {
    if (body.type === 'BlockStatement') this.text.appendLeft(body.start + 1, `${this.mention(names)};`);
    else this.wrap({ start: body.start, end: body.end }, `(${this.mention(names)},`, ')', 'outermost');
  }

  mentionAfter(statement: Node, names: string[]): void {
    const parent = parentOf(statement);
    const isInList = isType(parent, ['Program', 'BlockStatement', 'SwitchCase', 'StaticBlock']);
    // A declaration may also be exported, or be the one statement that an `if` or a loop governs.
    const [open, close] = isInList || parent.type.startsWith('Export') ? ['', ''] : ['{', '}'];
    this.wrap(statement, open, `;${this.mention(names)};${close}`);
  }

  tag(node: Node, tag: string): void {
    this.tags.set(node, (this.tags.get(node) ?? new Set<string>()).add(tag));
  }

  /** Closure reads one JSDoc comment for each declaration, so tags are written last, together. */
  writeTags(): void {
    for (const [node, tags] of this.tags)
      this.text.appendLeft(node.start, `/** ${[...tags].map((tag) => `@${tag}`).join(' ')} */`);
  }
}
