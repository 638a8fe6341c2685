// Closure moves static initialisers behind their class. There they cannot reach `#x`, and a consumer's bundler can no
// longer drop the class. They pass as methods instead, and a field is announced by the member before it:
//
//   class A { static x = f(); static { g(); } }   →   class A { static $field0() {} static x() { return f(); } static $block1() { g(); } }
import { CLASSES, parentOf, plainKey, type NodeOf, type Tree } from '../../syntax/tree.js';
import type { Shielding } from '../shielding.js';

export type ClassNode = NodeOf<(typeof CLASSES)[number]>;

function needsShielding({ tree }: Shielding, { body }: ClassNode): boolean {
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
export function shieldStaticInitialisers(shielding: Shielding): Set<ClassNode> {
  const { tree, whole } = shielding;
  const classes = tree.all(...CLASSES).filter((node) => needsShielding(shielding, node));
  const invent = (marker: string, at: number): string => {
    shielding.inventedNames.add(marker + at);
    return marker + at;
  };
  for (const node of classes) {
    for (const member of node.body.body) {
      if (member.type === 'StaticBlock') {
        shielding.replace(
          { start: member.start, end: member.start + 'static'.length },
          `static ${invent(whole.markers.block, member.start)}()`,
        );
      } else if (member.type === 'PropertyDefinition' && member.static && member.value) {
        const at = equalsSignAfter(tree, member.key.end);
        shielding.replace({ start: at, end: at + 1 }, '(){return(');
        shielding.text.prependRight(member.start, `static ${invent(whole.markers.field, member.start)}(){}`);
        if (tree.code[member.end - 1] === ';') shielding.replace({ start: member.end - 1, end: member.end }, ')}');
        else shielding.wrap(member, '', ')}');
        const name = plainKey(member)?.name;
        if (name) whole.pinned.add(name);
      }
    }
    // The initialisers now look as if they never ran, so something else must keep the class and stand for their effects.
    if (node.type === 'ClassExpression') shielding.shield(node);
    else if (parentOf(node).type !== 'ExportDefaultDeclaration')
      shielding.wrap(node, '', `${shielding.mention([node.id.name])};`);
  }
  return new Set(classes);
}
