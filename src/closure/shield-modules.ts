// Applies the behaviour shields of a build to ES modules that go through the stock compiler, with no step after it.
//
// The modules keep their comments, imports, exports and line numbers. The caller imports `markerModule` into each that
// mentions MARKER.
//
// The modules must be plain ES2021 with no top-level await: class fields, static blocks and `#x` already lowered. They
// may hold the marks that tell whose `length` is read, and which are taken out. Without marks, every
// function that is used as a value keeps its `length`.
import type { Variable } from 'eslint-scope';
import { MARK_PREFIX } from '../emit/marks.js';
import type { Mapped } from '../syntax/edits.js';
import { CLASSES, isType, parentOf, Tree, type Node } from '../syntax/tree.js';
import { applyBehaviourShields, surveyWhole } from './behaviour.js';
import { placeholdersToPin } from './shield-program.js';
import { Shielding, type Whole } from './shielding.js';
import { markersWith } from './markers.js';
import { preventUnsafeCollapsing } from './shields/collapsing.js';
import { readNotes } from './shields/comments.js';
import { shieldPatternsInPlace } from './shields/patterns.js';

const MARKERS = markersWith('closurize$');

export const MARKER = MARKERS.use;

/** Closure must take the marker for unknown code. The string lets `finish` find it again, whatever its name is then. */
const MARKER_MODULE = `/**
 * @fileoverview Stops the compiler from dropping, moving or folding a value.
 * @suppress {checkTypes}
 */

/**
 * @noinline
 * @type {?}
 */
var never = false;

/**
 * @noinline
 * @template T
 * @param {T} value
 * @param {...?} var_args
 * @return {T}
 */
export function ${MARKERS.use}(value, var_args) {
  if (never) never('${MARKERS.use}', arguments);
  return value;
}
`;

/** The same as a global, for scripts. */
export const MARKER_SCRIPT = MARKER_MODULE.replace('export ', '').replaceAll('never', `${MARKERS.prefix}never`);

/** With a read of each pinned member, so that Closure removes none of them. */
export function markerModule(pinned: ReadonlySet<string>): string {
  const reads = [...pinned].map((name) => `  never.${name},\n`).join('');
  return reads
    ? `${MARKER_MODULE}\n// Keeps members that no other code may read by name.\nif (never) never(\n${reads});\n`
    : MARKER_MODULE;
}

export interface ShieldOptions {
  /** The property names that no externs declare, which Closure may therefore rename, inline or remove. */
  renamed: ReadonlySet<string>;
  /** Those of them that code may observe without naming them. */
  pinned: ReadonlySet<string>;
  /** Whether the module at this index was written for Closure, and stays as it is. */
  isExempt: (at: number) => boolean;
}

/** The tag takes no `?`. A name that nothing declares means the same, in a file that suppresses `checkTypes`. */
const UNKNOWN_BASE = `extends {${MARKERS.prefix}Unknown}`;

interface Range {
  start: number;
  end: number;
}

function crossesModules({ defs: [definition], references }: Variable): boolean {
  if (definition?.type === 'ImportBinding') return true;
  const uses = references.map(({ identifier }) => identifier as Node);
  const nodes = definition ? [(definition.parent ?? definition.node) as Node, ...uses] : [];
  return nodes.some((node) => parentOf(node).type.startsWith('Export'));
}

/** Edits that leave each JSDoc comment with the code that it describes. */
class AnnotatedShielding extends Shielding {
  /** Each JSDoc comment, by where the code behind it starts. */
  private readonly docs = new Map<number, Range>();

  constructor(tree: Tree, whole: Whole) {
    super(tree, whole);
    for (const variable of tree.topLevelVariables.filter(crossesModules)) this.joined.add(variable);
    const space = /\s*/y;
    for (const comment of tree.comments.filter(({ type, value }) => type === 'Block' && value.startsWith('*'))) {
      space.lastIndex = comment.end;
      space.test(tree.code);
      this.docs.set(space.lastIndex, comment);
    }
  }

  /** The compiler warns of a base class that is computed, as a shielded one is, unless it is told the type. */
  declareComputedBases(): void {
    for (const node of this.tree.all(...CLASSES)) {
      const { superClass } = node;
      if (!superClass || this.docText(node).includes('@extends')) continue;
      const isName = /^[\w$.]+$/.test(this.tree.textOf(superClass)) && !this.shielded.has(superClass);
      if (isName) continue;
      if (node.type === 'ClassDeclaration') this.tag(node, UNKNOWN_BASE);
      else super.wrap(node, `/** @${UNKNOWN_BASE} */ `);
    }
  }

  /** A commented statement such as `this.size = 0;` declares a member, and Closure rejects the comment on a call. */
  override shield(node: Node, anchor?: 'this'): void {
    const doc = this.isCast(node.start) ? undefined : this.docs.get(node.start);
    if (doc && node.type === 'AssignmentExpression') return super.shield(node.right, anchor);
    // The externs keep the name as well.
    const at = doc ? this.tree.code.slice(doc.start, doc.end).search(/(?<!\\)@export\b/) : -1;
    if (at >= 0) this.text.remove(doc!.start + at, doc!.start + at + '@export'.length);
    super.shield(node, anchor);
  }

  override wrap({ start, end }: Range, before: string, after?: string, place?: 'outermost'): void {
    super.wrap({ start: this.isCast(start) ? this.docs.get(start)!.start : start, end }, before, after, place);
  }

  override writeTags(): void {
    for (const [node, tags] of this.tags) {
      const missing = [...tags].filter((tag) => !this.docText(node).includes(`@${tag}`)).map((tag) => `@${tag} `);
      const doc = this.docOf(node);
      if (doc) this.text.appendLeft(doc.end - '*/'.length, ` ${missing.join('')}`);
      else this.text.appendLeft(statementOf(node).start, `/** ${missing.join('')}*/ `);
    }
  }

  private isCast(start: number): boolean {
    const doc = this.docs.get(start);
    return !!doc && this.tree.code[start] === '(' && this.tree.code.startsWith('/** @type', doc.start);
  }

  private docOf(node: Node): Range | undefined {
    return this.docs.get(node.start) ?? this.docs.get(statementOf(node).start);
  }

  private docText(node: Node): string {
    const doc = this.docOf(node);
    return doc ? this.tree.code.slice(doc.start, doc.end) : '';
  }
}

function statementOf(node: Node): Node {
  return isType(parentOf(node), ['ExportNamedDeclaration', 'ExportDefaultDeclaration']) ? parentOf(node) : node;
}

/** The modules with their shields, in the same order. One that has `maps` gets one more. */
export function shieldModules(modules: Mapped[], { renamed, pinned, isExempt }: ShieldOptions): Mapped[] {
  const trees = modules.map(({ code }) => new Tree(code));
  const whole: Whole = {
    ...surveyWhole(trees),
    markers: MARKERS,
    placeholders: renamed,
    pinned: new Set([...pinned, ...placeholdersToPin(trees)]),
    mayCollapse: true,
  };
  return trees.map((tree, at) => {
    if (isExempt(at)) return modules[at]!;
    const shielding = new AnnotatedShielding(tree, whole);
    const notes = readNotes(tree);
    for (const comment of tree.comments) if (comment.value.startsWith(MARK_PREFIX)) shielding.replace(comment, '');
    preventUnsafeCollapsing(shielding, new Set());
    shieldPatternsInPlace(shielding);
    applyBehaviourShields(shielding, notes);
    shielding.declareComputedBases();
    shielding.writeTags();
    return shielding.after(modules[at]!);
  });
}
