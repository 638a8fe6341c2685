// Closure moves static initialisers behind their class. There they cannot reach `#x`, and a consumer's bundler can no
// longer drop the class. They pass as methods instead, and a field is announced by the member before it:
//
//   class A { static x = f(); static { g(); } }   →   class A { static $field0() {} static x() { return f(); } static $block1() { g(); } }
import { CLASSES, parentOf, plainKey, type NodeOf, type Tree } from '../../link/tree.js';
import type { Hiding } from '../hiding.js';

export type ClassNode = NodeOf<(typeof CLASSES)[number]>;

function needsHiding({ tree }: Hiding, { body }: ClassNode): boolean {
  return body.body.some((member) =>
    member.type === 'StaticBlock'
      ? tree.contains(member, 'PrivateIdentifier')
      : member.type === 'PropertyDefinition' && member.static && member.value,
  );
}

function equalsSignAfter(tree: Tree, position: number): number {
  const at = tree.code.indexOf('=', position);
  const comment = tree.comments.find(({ start, end }) => start < at && at < end);
  return comment ? equalsSignAfter(tree, comment.end) : at;
}

/** Returns the classes that it changed. */
export function hideStaticInitialisers(hiding: Hiding): Set<ClassNode> {
  const { tree, whole } = hiding;
  const classes = tree.all(...CLASSES).filter((node) => needsHiding(hiding, node));
  const invent = (marker: string, at: number): string => {
    hiding.inventedNames.add(marker + at);
    return marker + at;
  };
  for (const node of classes) {
    for (const member of node.body.body) {
      if (member.type === 'StaticBlock') {
        hiding.replace(
          { start: member.start, end: member.start + 'static'.length },
          `static ${invent(whole.markers.block, member.start)}()`,
        );
      } else if (member.type === 'PropertyDefinition' && member.static && member.value) {
        const at = equalsSignAfter(tree, member.key.end);
        hiding.replace({ start: at, end: at + 1 }, '(){return(');
        hiding.text.prependRight(member.start, `static ${invent(whole.markers.field, member.start)}(){}`);
        if (tree.code[member.end - 1] === ';') hiding.replace({ start: member.end - 1, end: member.end }, ')}');
        else hiding.wrap(member, '', ')}');
        const name = plainKey(member)?.name;
        if (name) whole.pinned.add(name);
      }
    }
    // The initialisers now look as if they never ran, so something else must keep the class and stand for their effects.
    if (node.type === 'ClassExpression') hiding.shield(node);
    else if (parentOf(node).type !== 'ExportDefaultDeclaration')
      hiding.wrap(node, '', `${hiding.mention([node.id.name])};`);
  }
  return new Set(classes);
}
