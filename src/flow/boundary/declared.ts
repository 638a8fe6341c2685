// The boundary of a program that has declarations: its exports, its typed imports and its declared globals.
import ts from '#typescript';
import type { Node } from '../../link/tree.js';
import type { Project } from '../../project/project.js';
import { exportedValueOf, exportsOf, unaliased } from '../../surface/exports.js';
import type { Hidden } from '../../surface/hidden.js';
import type { Surface } from '../../surface/surface.js';
import type { Heap } from '../language/heap.js';
import type { ExactKey } from '../language/keys.js';
import type { StandardLibrary } from '../language/library/library.js';
import type { AbstractObject } from '../language/objects.js';
import type { Reason } from '../language/reasons.js';
import type { Values } from '../language/values.js';
import { Crossings } from './crossings.js';
import { Additions } from './foreign-object.js';
import type { Outside } from './outside.js';
import { leavingReason, type Party } from './party.js';
import { Pool, type Resident } from './pool.js';
import { memberName, Shape } from './shapes.js';
import { Consumer } from './untyped.js';
import { visibleObjects } from './visible.js';

export interface Declarations {
  project: Project;
  surface: Surface;
  hidden: Hidden;
  /** The class in the sources that a class in the analysed code was written as. */
  classes: ReadonlyMap<Node, ts.ClassLikeDeclaration>;
}

export class DeclaredOutside implements Outside {
  private readonly pool: Pool;
  private readonly consumer: Consumer;
  private readonly ofConsumer: Crossings;
  private readonly ofDependency: Crossings;
  private readonly classShapes = new Map<ts.Symbol, Shape[]>();
  private specifiers: Map<string, ts.Node> | undefined;

  constructor(
    private readonly heap: Heap,
    library: StandardLibrary,
    private readonly declarations: Declarations,
  ) {
    const { project, surface } = declarations;
    const pool = (this.pool = new Pool(heap, (object) => this.classOf(object)));
    const surroundings = { heap, pool, additions: new Additions(heap) };
    const visible = visibleObjects(library);
    const dependency: Party = {
      kind: 'dependency',
      string: heap.anyString,
      untyped: library.unknown.cell,
      takeUntyped: (values, reason) => library.escape(values, reason),
    };
    this.consumer = new Consumer(
      surroundings,
      (name) => surface.names.has(name),
      (resident, key) => this.isTypedByClass(resident, key),
      ({ classes }) => [...classes].some((symbol) => this.isDeclared(symbol)),
    );
    this.ofConsumer = new Crossings(surroundings, project, this.consumer, visible);
    this.ofDependency = new Crossings(surroundings, project, dependency, visible);
    library.unknown.mayAlsoBe(pool.objects, (key) => pool.holdersOf(key));
    pool.onArrival(({ object }) => visible.admit(object, leavingReason(heap, this.consumer, undefined)));
    for (const type of surface.narrowings) this.ofConsumer.allowNarrowing(type);
  }

  get shared(): Values {
    return this.consumer.untyped;
  }

  exportFrom(namespace: AbstractObject, entry: ts.SourceFile | undefined): void {
    const { heap, declarations } = this;
    const { checker, typesFile } = declarations.project;
    const exported = (file: ts.SourceFile | undefined): [string, ts.Symbol][] =>
      (file && ts.isExternalModule(file) ? exportsOf(declarations.project, file) : []).map((symbol) => [
        symbol.name === ts.InternalSymbolName.ExportEquals ? 'default' : symbol.name,
        unaliased(checker, symbol),
      ]);
    const symbols = new Map(
      [...exported(entry), ...exported(typesFile)].filter(([, { flags }]) => flags & ts.SymbolFlags.Value),
    );
    const reason = heap.reason('boundary', 'its object is exported with no type');
    namespace.forEachMember(({ key, values }) => {
      const symbol = key.kind === 'name' ? symbols.get(key.name) : undefined;
      if (symbol) this.ofConsumer.leaveAt(symbol, values);
      else this.consumer.takeUntyped(values, reason);
      this.consumer.takeUntyped(
        heap.thrown,
        heap.reason('boundary', 'its object is thrown, and a consumer may catch it'),
      );
    });
  }

  importOf(specifier: string): Values {
    const { project } = this.declarations;
    const { checker } = project;
    this.specifiers ??= new Map(
      [...project.sources].flatMap((file) =>
        project.importsOf(file).map(({ specifier: literal }) => [literal.text, literal] as const),
      ),
    );
    const literal = this.specifiers.get(specifier);
    const module = literal && checker.getSymbolAtLocation(literal);
    // TypeScript only guesses the types of plain JavaScript.
    const isDeclared = module?.declarations?.some((node) => !/\.[cm]?jsx?$/.test(node.getSourceFile().fileName));
    return isDeclared
      ? this.ofDependency.madeByOthers(checker.getTypeOfSymbol(exportedValueOf(checker, module!)))
      : this.heap.library.unknown.cell;
  }

  globalOf(name: string): Values {
    const symbol = this.globalSymbol(name);
    if (!symbol) return this.heap.vocabulary.defined.has(name) ? this.shared : this.heap.library.unknown.cell;
    return (this.isOurGlobal(symbol) ? this.ofConsumer : this.ofDependency).arriveAt(symbol);
  }

  assignGlobal(name: string, values: Values): void {
    const symbol = this.globalSymbol(name);
    if (!symbol) return this.publish(values, this.heap.reason('boundary', 'its object is stored in a global'));
    const isLocal = symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes('/node_modules/'));
    (isLocal ? this.ofConsumer : this.ofDependency).leaveAt(symbol, values);
  }

  publish(values: Values, reason: Reason): void {
    this.consumer.takeUntyped(values, reason);
  }

  useMember(object: AbstractObject, key: ExactKey, reason: Reason): void {
    const use = (): void => this.consumer.use(object, key, reason);
    if (!reason.cause.isForHolders) return use();
    object.lookUp(key).keep(reason);
    this.pool.whenAdmitted(object, use);
  }

  private globalSymbol(name: string): ts.Symbol | undefined {
    return this.declarations.project.checker.resolveName(name, undefined, ts.SymbolFlags.Value, false);
  }

  /** One that a script of the sources defines, and does not only declare. */
  private isOurGlobal({ declarations = [] }: ts.Symbol): boolean {
    const { sources } = this.declarations.project;
    return declarations.some(
      (node) =>
        sources.has(node.getSourceFile()) &&
        !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Ambient) &&
        !ts.isExternalModule(node.getSourceFile()),
    );
  }

  private classOf({ node }: AbstractObject): ts.Symbol | undefined {
    const { classes, project } = this.declarations;
    const declaration = node && classes.get(node);
    return declaration && project.checker.getTypeAtLocation(declaration).symbol;
  }

  /** Hand-written declarations have classes of their own, which stand for their namesakes in the sources. */
  private isDeclared(symbol: ts.Symbol): boolean {
    const { project, surface } = this.declarations;
    return project.typesFile
      ? [...surface.classes].some(({ name }) => name === symbol.name)
      : surface.classes.has(symbol);
  }

  private isTypedByClass({ classes, object }: Resident, key: ExactKey): boolean {
    const { project, surface } = this.declarations;
    const isStatic = object.mayBe('function');
    return [...classes].some((symbol) => {
      if (!surface.classes.has(symbol) || (isStatic && !surface.constructors.has(symbol))) return false;
      if (!this.classShapes.has(symbol)) {
        const types = [project.checker.getDeclaredTypeOfSymbol(symbol), project.checker.getTypeOfSymbol(symbol)];
        this.classShapes.set(
          symbol,
          types.map((type) => new Shape(project, type)),
        );
      }
      const name = memberName(key);
      const isOwnConstructor = isStatic && name === 'prototype' && this.classOf(object) === symbol;
      return isOwnConstructor || this.classShapes.get(symbol)![Number(isStatic)]!.members.has(name ?? '');
    });
  }
}
