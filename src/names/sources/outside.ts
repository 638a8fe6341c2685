// Where the sources meet other code: consumers, dependencies and the platform.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { exportsOf, unaliased } from '../../surface/exports.js';
import { causeAt } from './causes.js';
import { Holder, type Mark, type Trail } from './graph.js';
import { Shape, type Hooks, type Value } from './holders.js';
import { CALLS_HOOKS, CONSUMES, COUNTS, REFLECTS, usesOnly, type Observer } from './observers.js';
import { UNKNOWN_CODE, type Party } from './owners.js';
import { resultOf } from './signatures.js';
import type { World } from './world.js';

/** A package that does not reflect. What it is given it may give back, so one holder stands for all that it has. */
interface Quiet {
  holder: Holder;
  observer: Observer;
}

function isUnimplemented(node: ts.Node): boolean {
  const isHook =
    ts.isMethodDeclaration(node) &&
    ts.getCombinedModifierFlags(node) & (ts.ModifierFlags.Abstract | ts.ModifierFlags.Protected);
  return !!isHook || ts.isFunctionTypeNode(node) || ts.isMethodSignature(node) || ts.isCallSignatureDeclaration(node);
}

export class Outside implements Hooks {
  private readonly quiet = new Map<Party, Quiet>();
  private readonly byPackage = new Map<string, Holder>();
  private readonly publicSymbols: ReadonlySet<ts.Symbol | undefined>;

  constructor(private readonly world: World) {
    this.publicSymbols = new Set([...world.surface.types].map(({ symbol }) => symbol));
  }

  openTo(party: Party, holder: Holder, at: ts.Node): void {
    const { holders, marks } = this.world;
    const quiet = this.quietOf(party, at);
    if (quiet) holders.join(holder, quiet.holder, at);
    else marks.share(holders.untyped(holder), REFLECTS, causeAt('exchanged', at, party.label));
  }

  addShape(shape: Shape, declaration: ts.Node | undefined): void {
    // Another's object has members that its type does not list, and a cast can reach them.
    if (shape.party) this.world.marks.fill([shape], CONSUMES, causeAt('arrives', declaration, shape.party.label));
  }

  isFiltered(from: Holder, to: Holder): boolean {
    return this.world.fits.takeOver(from, to);
  }

  addPlace(holder: Holder, declaration: ts.Node): void {
    const { marks, surface, project } = this.world;
    const owner = (ts.isParameter(declaration) ? declaration.parent : declaration) as ts.Declaration;
    const isPublic =
      surface.members.has(declaration as ts.Declaration) ||
      surface.members.has(owner) ||
      surface.values.has(owner) ||
      (ts.isIndexSignatureDeclaration(owner) &&
        this.publicSymbols.has(project.checker.getTypeAtLocation(owner.parent).symbol)) ||
      declaration.getSourceFile() === project.typesFile;
    if (!isPublic) return;
    const trail = causeAt('consumer', declaration);
    // A consumer's callback can return what it is given.
    const { holders } = this.world;
    const signature =
      owner !== declaration && ts.isFunctionTypeNode(owner) && holders.checker.getSignatureFromDeclaration(owner);
    const result = signature && resultOf(holders, signature, { at: owner });
    if (result && result.open && !(result.type.flags & ts.TypeFlags.Void))
      holders.graph.connect(holder, result.open, owner);

    // Consumers only call a function. A method they may also override, and a callback is theirs.
    const isOnlyCalled = ts.isFunctionDeclaration(owner) || ts.isArrowFunction(owner) || ts.isFunctionExpression(owner);
    if (!isOnlyCalled || owner !== declaration) marks.fill([holder], CONSUMES, trail);
    const isContainer =
      this.world.holders.kinds.of(this.world.holders.checker.getTypeAtLocation(declaration)).is !== 'open';
    if (!isOnlyCalled || owner === declaration || isContainer) marks.observe([holder], CONSUMES, trail);
  }

  handOver(party: Party, value: Value, at: ts.Node): void {
    const { holders, marks } = this.world;
    const origins = holders.originsOf(value);
    if (!origins.length) return;
    const observer = this.quietOf(party, at)?.observer ?? REFLECTS;
    marks.observe(origins, observer, causeAt('handedOver', at, party.label));
  }

  receive(party: Party, value: Value, at: ts.Node): void {
    const { holders, marks } = this.world;
    const targets = holders.targetsOf({ type: value.type }).filter((each) => !(each instanceof Shape && each.party));
    if (!targets.length) return;
    marks.fill(targets, this.quietOf(party, at) ? CONSUMES : REFLECTS, causeAt('arrives', at, party.label));
  }

  /** A package with computed keys can reach any member, once it is given text that the sources do not spell. */
  handOverText(party: Party, at: ts.Node): void {
    const quiet = party.habits?.hasComputedKeys && this.quietOf(party, at);
    if (quiet) this.world.marks.observe([quiet.holder], REFLECTS, causeAt('handedOver', at, party.label));
  }

  inherit(party: Party, heirs: readonly Value[], at: ts.Node): void {
    const { holders, marks } = this.world;
    const observer = party.isPlatform ? CALLS_HOOKS : (this.quietOf(party, at)?.observer ?? REFLECTS);
    for (const heir of heirs) marks.observe(holders.originsOf(heir), observer, causeAt('extends', at, party.label));
  }

  /** A consumer's object of a public type may have more members than that lists, and a cast can reach them. */
  narrow(objects: readonly Holder[], targets: readonly Holder[], at: ts.Node): void {
    const isPlain = (holder: Holder): holder is Shape => holder instanceof Shape && !holder.isOfClass;
    if (objects.some((holder) => isPlain(holder) && this.publicSymbols.has(holder.symbol)))
      this.world.marks.fill(targets.filter(isPlain), CONSUMES, causeAt('arrives', at, 'a consumer'));
  }

  /** Hands the public types to consumers, and to other code the modules that it imports. */
  publish(): void {
    const { holders, marks, surface, project, conversions } = this.world;
    const { checker } = project;
    const trail = causeAt('consumer', undefined);
    const share = (holder: Holder): void =>
      marks.membersOf(holder).forEach((each) => (this.world.ledger.pageOf(each).isShared = true));
    const held = marks.backMark(share);
    const made: Mark = { direction: 'forward', reach: share };
    for (const type of surface.types) {
      const { is } = holders.kinds.of(type);
      const declaration = type.symbol?.declarations?.[0];
      if (is === 'parameter' && declaration && !holders.owners.of(declaration)) {
        const { given, cast } = holders.variableOf(type);
        marks.fill([given], CONSUMES, causeAt('consumer', declaration));
        marks.observe([cast], CONSUMES, causeAt('consumer', declaration));
        // Such a signature may be a consumer's own, and then the sources are the callers.
        const isTheirs = isUnimplemented(declaration.parent);
        if (isTheirs) marks.observe([given], CONSUMES, causeAt('consumer', declaration));
        if (isTheirs) marks.fill([cast], CONSUMES, causeAt('consumer', declaration));
      }
      if (is !== 'shape' || (declaration && !type.aliasSymbol && holders.owners.of(declaration))) continue;
      const shape = holders.shapeOf(type);
      shape.isPublic = true;
      this.world.fits.publish(shape);
      marks.spread([shape], held, trail);
      marks.spread([shape], made, trail);
      marks.observe([shape], COUNTS, trail);
    }
    marks.share(holders.untyped(holders.thrown), CONSUMES, causeAt('thrown', undefined));
    marks.fill([holders.anything], REFLECTS, causeAt('unknownForm', undefined));

    const valueOf = (symbol: ts.Symbol, at: ts.Node): Value =>
      holders.declared(checker.getTypeOfSymbol(symbol), unaliased(checker, symbol).valueDeclaration, { at });
    for (const [importer, specifiers] of project.hiddenImports)
      for (const file of specifiers.flatMap((each) => project.resolveSource(each, importer) ?? []))
        for (const symbol of exportsOf(project, file)) this.handOver(UNKNOWN_CODE, valueOf(symbol, file), file);
    // With `--types`, each export stands for its namesake in that file, which may be more open.
    const declared = project.typesFile ? exportsOf(project, project.typesFile) : [];
    for (const { file } of declared.length ? project.entries : [])
      for (const symbol of exportsOf(project, file))
        for (const namesake of declared.filter(({ name }) => name === symbol.name))
          conversions.cast(valueOf(symbol, file), valueOf(namesake, file), { at: file });
  }

  private quietOf(party: Party, at: ts.Node): Quiet | undefined {
    const { habits } = party;
    return (
      habits &&
      cached(this.quiet, party, () => {
        const quiet = {
          holder: cached(this.byPackage, party.label, () => new Holder()),
          observer: { ...usesOnly(habits), mayCallHooks: true },
        };
        const trail: Trail = causeAt('exchanged', at, party.label);
        this.world.marks.share(this.world.holders.untyped(quiet.holder), quiet.observer, trail);
        return quiet;
      })
    );
  }
}
