// Links the modules' imports to their exports, and walks the code that runs when they load.
import type * as estree from 'estree';
import { enclosing, type Node } from '../../syntax/tree.js';
import type { Heap } from './heap.js';
import { ANY_STRING, type Key } from './keys.js';
import { AbstractObject } from './objects.js';
import { byLanguage, forEachObject, read } from './properties.js';
import type { Values } from './values.js';
import { closure } from './walk/closures.js';
import { evaluate } from './walk/expressions.js';
import { Frame } from './walk/frame.js';
import { bind } from './walk/patterns.js';
import { execute } from './walk/statements.js';
import { Unit, type LinkedModule } from './walk/unit.js';
import { Walk, type Grammar } from './walk/walk.js';

export type { LinkedModule };

/** The file name of the analysed module that a specifier names. */
export type Resolve = (specifier: string, importer: string) => string | undefined;

const nameOf = (node: estree.Identifier | estree.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

export class Modules implements Grammar {
  readonly evaluate = evaluate;
  readonly execute = execute;
  readonly bind = bind;
  readonly closure = closure;
  readonly isExtended: boolean;
  /** By file name. */
  private readonly namespaces = new Map<string, AbstractObject>();
  private readonly privateKeys = new Map<Node, Key>();

  constructor(
    private readonly heap: Heap,
    private readonly modules: readonly LinkedModule[],
    private readonly resolve: Resolve,
    readonly markerPrefix: string,
  ) {
    for (const { fileName, tree } of modules) this.namespaces.set(fileName, new AbstractObject(heap, tree.root, null));
    this.isExtended = modules.some(({ fileName, tree }) =>
      tree
        .all('ImportDeclaration')
        .some(
          ({ specifiers, source }) =>
            !specifiers.length && !/^node:/.test(String(source.value)) && !resolve(String(source.value), fileName),
        ),
    );
  }

  load(): void {
    const { heap } = this;
    for (const module of this.modules) {
      const frame = new Frame(heap, new Unit(module, heap.bounds), module.tree.root, heap.noContext);
      for (const statement of module.tree.root.body) this.link(frame, statement);
      new Walk(this, frame).execute([module.tree.root]);
      const { cell } = this.namespaces.get(module.fileName)!;
      if (module.isEntry) heap.escape(cell, heap.reason('public', 'an export of the entry reaches it'));
    }
  }

  importOf(specifier: string | undefined, { module }: Unit): Values {
    const { heap } = this;
    if (specifier === undefined) return heap.constant(heap.unknown, ...this.namespaces.values());
    const fileName = this.resolve(specifier, module.fileName);
    return this.namespaces.get(fileName ?? '')?.cell ?? heap.unknown.cell;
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
    const own = this.namespaces.get(unit.module.fileName)!;
    const offer = (name: string, values: Values): void =>
      void own.define(heap.tokens.name(name), values, 'enumerable', reason);
    const from =
      'source' in statement && statement.source
        ? this.importOf(String((statement.source as estree.Literal).value), unit)
        : undefined;
    const variable = (node: Node): Values => frame.cellOf(unit.bindingOf(node)!);
    if (statement.type === 'ImportDeclaration') {
      for (const specifier of statement.specifiers) {
        const name = specifier.type === 'ImportSpecifier' ? nameOf(specifier.imported) : 'default';
        const values =
          specifier.type === 'ImportNamespaceSpecifier' ? from! : read(heap, from!, heap.tokens.name(name), reason);
        values.flowsTo(variable(specifier.local));
      }
    } else if (statement.type === 'ExportDefaultDeclaration') {
      offer('default', frame.input('default'));
    } else if (statement.type === 'ExportNamedDeclaration') {
      for (const { local, exported } of statement.specifiers)
        offer(nameOf(exported), from ? read(heap, from, heap.tokens.name(nameOf(local)), reason) : variable(local));
      const declared = statement.declaration ? unit.declaredBy(statement.declaration) : [];
      for (const binding of declared)
        if (binding.owner === frame.node) offer(binding.variable.name, frame.cellOf(binding));
    } else if (statement.type === 'ExportAllDeclaration') {
      if (statement.exported) offer(nameOf(statement.exported), from!);
      else forEachObject(from!, (other) => this.offerAll(own, other));
    }
  }

  private offerAll(own: AbstractObject, other: AbstractObject): void {
    if (other.isUnknown) return void own.define(ANY_STRING, other.cell, 'enumerable', byLanguage(this.heap));
    other.forEachOwn('own', ({ key, values, reason }) => own.define(key, values, 'enumerable', reason));
  }
}
