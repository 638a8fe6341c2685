// Applies the behaviour shields of a build to ES modules that go through the stock compiler, with no step after it.
//
//   const shielded = shieldModules(modules, { renamed, markerSpecifier: (at) => './closurize/use.js' });
//
// The modules keep their comments, imports, exports and line numbers. Each that needs the marker gets an import of it
// at its end. The caller writes MARKER_MODULE to the file that `markerSpecifier` leads to, and lists that file first.
//
// The modules must be plain ES2021 with no top-level await: class fields, static blocks and `#x` already lowered. They
// may hold the marks of `addMarks`, which tell whose `length` is read, and which are taken out. Without marks, every
// function that is used as a value keeps its `length`.
import { MARK_PREFIX } from '../emit/marks.js';
import type { Mapped } from '../link/edits.js';
import { isType, parentOf, Tree, type FunctionNode, type Node } from '../link/tree.js';
import { applyBehaviourShields, surveyWhole } from './behaviour.js';
import { Hiding, type Whole } from './hiding.js';
import { markersWith } from './markers.js';
import { preventUnsafeCollapsing } from './shields/collapsing.js';
import { readNotes } from './shields/comments.js';
import { shieldPatternsInPlace } from './shields/patterns.js';

const MARKERS = markersWith('closurize$');

/** Closure must take the marker for unknown code. A minifier that runs afterwards can see that it is the identity. */
export const MARKER_MODULE = `/**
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
  if (never) never(arguments);
  return value;
}
`;

export interface ShieldOptions {
  /** The property names that no externs declare, which Closure may therefore rename, inline or remove. */
  renamed: ReadonlySet<string>;
  /** How the module at this index imports MARKER_MODULE. */
  markerSpecifier: (at: number) => string;
}

interface Range {
  start: number;
  end: number;
}

/** Edits that leave each JSDoc comment with the code that it describes. */
class AnnotatedHiding extends Hiding {
  /** Each JSDoc comment, by where the code behind it starts. */
  private readonly docs = new Map<number, Range>();

  constructor(tree: Tree, whole: Whole) {
    super(tree, whole);
    const space = /\s*/y;
    for (const comment of tree.comments.filter(({ type, value }) => type === 'Block' && value.startsWith('*'))) {
      space.lastIndex = comment.end;
      space.test(tree.code);
      this.docs.set(space.lastIndex, comment);
    }
  }

  /** A statement such as `this.size;` with a JSDoc comment declares a type, and must keep its form. */
  override shield(node: Node, anchor?: 'this'): void {
    let outermost = node;
    while (parentOf(outermost).start === node.start && parentOf(outermost).type !== 'Program')
      outermost = parentOf(outermost);
    const isDeclaration = outermost.type === 'ExpressionStatement' && this.docs.has(node.start);
    if (!isDeclaration || this.isCast(node.start)) super.shield(node, anchor);
  }

  override wrap({ start, end }: Range, before: string, after?: string, place?: 'outermost'): void {
    super.wrap({ start: this.isCast(start) ? this.docs.get(start)!.start : start, end }, before, after, place);
  }

  /** The compiler refuses a body on an abstract method or on a member of an interface. */
  override mentionInBody(node: FunctionNode, names: string[]): void {
    const method = parentOf(node);
    const isEmpty = node.body.type === 'BlockStatement' && !node.body.body.length;
    const owners = method.type === 'MethodDefinition' ? [method, parentOf(parentOf(method))] : [node];
    if (isEmpty && owners.some((owner) => /@(abstract|record|interface)\b/.test(this.docText(owner)))) return;
    super.mentionInBody(node, names);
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
export function shieldModules(modules: Mapped[], { renamed, markerSpecifier }: ShieldOptions): Mapped[] {
  const trees = modules.map(({ code }) => new Tree(code));
  const whole: Whole = { ...surveyWhole(trees), markers: MARKERS, placeholders: renamed, pinned: new Set() };
  return trees.map((tree, at) => {
    const hiding = new AnnotatedHiding(tree, whole);
    const notes = readNotes(tree);
    for (const comment of tree.comments) if (comment.value.startsWith(MARK_PREFIX)) hiding.replace(comment, '');
    preventUnsafeCollapsing(hiding, new Set());
    shieldPatternsInPlace(hiding);
    applyBehaviourShields(hiding, notes);
    hiding.writeTags();
    if (hiding.finish().toString().includes(MARKERS.use))
      hiding.text.append(`\nimport { ${MARKERS.use} } from ${JSON.stringify(markerSpecifier(at))};\n`);
    return hiding.after(modules[at]!);
  });
}
