// Links the modules' imports to their exports, and walks the code that runs when they load.
import type * as estree from 'estree';
import { enclosing, type Node } from '../../link/tree.js';
import type { Heap } from './heap.js';
import type { Key } from './keys.js';
import { AbstractObject } from './objects.js';
import { linkOpaque } from './opaque.js';
import { forEachObject, read } from './properties.js';
import type { Values } from './values.js';
import { closure } from './walk/closures.js';
import { evaluate } from './walk/expressions.js';
import { Frame } from './walk/frame.js';
import { bind } from './walk/patterns.js';
import { execute } from './walk/statements.js';
import { Unit, type Source } from './walk/unit.js';
import { Walk, type Grammar } from './walk/walk.js';

export type { Source };

/** The file name of the analysed module that a specifier names. */
export type Resolve = (specifier: string, importer: string) => string | undefined;

const nameOf = (node: estree.Identifier | estree.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

export class Modules implements Grammar {
  readonly evaluate = evaluate;
  readonly execute = execute;
  readonly bind = bind;
  readonly closure = closure;
  /** By file name. */
  readonly namespaces = new Map<string, AbstractObject>();
  private readonly privateKeys = new Map<Node, Key>();

  constructor(
    private readonly heap: Heap,
    private readonly sources: readonly Source[],
    private readonly resolve: Resolve,
    readonly markerPrefix: string,
  ) {
    for (const { fileName, tree } of sources) this.namespaces.set(fileName, new AbstractObject(heap, tree.root, null));
  }

  load(): void {
    const { heap } = this;
    for (const source of this.sources) {
      const frame = new Frame(heap, new Unit(source), source.tree.root, heap.noContext);
      for (const statement of source.tree.root.body) this.link(frame, statement);
      if (source.opaque) linkOpaque(frame, this);
      new Walk(this, frame).execute([source.tree.root]);
    }
  }

  importOf(specifier: string | undefined, { source }: Unit): Values {
    const { heap } = this;
    if (specifier === undefined) return heap.constant(heap.library.unknown, ...this.namespaces.values());
    const fileName = this.resolve(specifier, source.fileName);
    return this.namespaces.get(fileName ?? '')?.cell ?? heap.environment.importOf(specifier, source.fileName);
  }

  privateKey(_unit: Unit, use: estree.PrivateIdentifier): Key {
    for (let body = enclosing(use, ['ClassBody'])!; ; body = enclosing(body, ['ClassBody'])!) {
      const declaration = body.body.find(
        (member) => 'key' in member && member.key.type === 'PrivateIdentifier' && member.key.name === use.name,
      );
      if (!declaration) continue;
      if (!this.privateKeys.has(declaration)) this.privateKeys.set(declaration, { kind: 'private-name' });
      return this.privateKeys.get(declaration)!;
    }
  }

  private link(frame: Frame, statement: Node): void {
    const { heap } = this;
    const { unit } = frame;
    const reason = heap.reason('data', 'it is the name of an export');
    const own = this.namespaces.get(unit.source.fileName)!;
    const offer = (name: string, values: Values): void =>
      void own.define(heap.name(name), values, 'enumerable', reason);
    const from =
      'source' in statement && statement.source
        ? this.importOf(String((statement.source as estree.Literal).value), unit)
        : undefined;
    const variable = (node: Node): Values => frame.cellOf(unit.bindingOf(node)!);
    if (statement.type === 'ImportDeclaration') {
      for (const specifier of statement.specifiers) {
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        const values =
          specifier.type === 'ImportNamespaceSpecifier' ? from! : read(heap, from!, heap.name(name), reason);
        values.flowsTo(variable(specifier.local));
      }
    } else if (statement.type === 'ExportDefaultDeclaration') {
      offer('default', frame.input('default'));
      if (unit.source.assignsExports) forEachObject(frame.input('default'), (assigned) => own.inheritFrom(assigned));
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const { local, exported } of statement.specifiers)
        offer(nameOf(exported), from ? read(heap, from, heap.name(nameOf(local)), reason) : variable(local));
      const declared = statement.declaration ? unit.declaredBy(statement.declaration) : [];
      for (const binding of declared)
        if (binding.owner === frame.node) offer(binding.variable.name, frame.cellOf(binding));
    } else if (statement.type === 'ExportAllDeclaration') {
      if (statement.exported) offer(nameOf(statement.exported), from!);
      else forEachObject(from!, (other) => this.offerAll(own, other));
    }
  }

  private offerAll(own: AbstractObject, other: AbstractObject): void {
    if (!other.isOurs) return own.inheritFrom(other);
    other.forEachOwn('own', ({ key, values, reason }) => own.define(key, values, 'enumerable', reason));
    other.prototypes.forEach((prototype) => own.inheritFrom(prototype));
  }
}
