// What sinks and sources do to the shapes that they reach.
import type ts from 'typescript';
import { cached } from '../../cached.js';
import { basesOf } from '../../surface/types.js';
import { onward, type Holder, type Mark, type Trail } from './graph.js';
import { Shape, type Holders, type Member, type Value } from './holders.js';
import type { Ledger } from './ledger.js';
import { isConversion, type Observer } from './observers.js';
import { parametersOf, resultOf } from './signatures.js';

/** An assignment to a member, which may add it to an object whose own type lacks it. A computed key names none. */
export interface Write {
  member?: Member;
  value: Value;
}

type Reach = Mark['reach'];

/** Past so many reads out of untyped values, a mark applies at every depth. */
const MOST_READS = 2;

/** To a consumer, an instance of a public class is no more than its declaration says. */
function stopsFor({ isConsumer }: Observer): Mark['stopsAt'] {
  return isConsumer ? (holder) => holder instanceof Shape && holder.isPublic && holder.isOfClass : undefined;
}

export class Marks {
  private readonly sinks = new Map<Observer, Mark>();
  private readonly sources = new Map<Observer, Mark>();
  private readonly conversions = new Map<Observer, Mark>();
  private readonly writes = new Map<Holder, Write[]>();
  private readonly listeners = new Map<Holder, ((by: Observer, trail: Trail) => void)[]>();

  constructor(
    private readonly holders: Holders,
    private readonly ledger: Ledger,
  ) {}

  spread(holders: readonly Holder[], mark: Mark, trail: Trail): void {
    for (const holder of holders) this.holders.graph.mark(holder, mark, trail);
  }

  /** A sink: the observer gets what these hold. */
  observe(holders: readonly Holder[], observer: Observer, trail: Trail): void {
    const make = (): Mark =>
      Object.assign(
        this.backMark(
          (holder, at) => this.show(observer, holder, at),
          (write, at) => this.showWrite(observer, write, at),
        ),
        { stopsAt: stopsFor(observer) },
      );
    this.spread(holders, cached(this.sinks, observer, make), trail);
  }

  /** A source: these may hold objects that the observer made, and may still have. */
  fill(holders: readonly Holder[], observer: Observer, trail: Trail): void {
    const make = (): Mark => ({
      direction: 'forward',
      reach: (holder, at) => this.take(observer, holder, at),
      stopsAt: stopsFor(observer),
    });
    this.spread(holders, cached(this.sources, observer, make), trail);
  }

  /** Both ways, as for a variable that other code can read and assign. */
  share(value: Value, observer: Observer, trail: Trail): void {
    this.observe(this.holders.originsOf(value), observer, trail);
    this.fill(this.holders.targetsOf(value), observer.callsWith ?? observer, trail);
  }

  whenFilled(holder: Holder, listener: (by: Observer, trail: Trail) => void): void {
    cached(this.listeners, holder, () => []).push(listener);
  }

  recordWrite(receivers: readonly Holder[], write: Write): void {
    for (const receiver of receivers) cached(this.writes, receiver, () => []).push(write);
  }

  /**
   * A mark that spreads back. Through a value that was read out of an object, it goes on to that object's members.
   * `reachWrite` gets what is assigned to the objects that it reaches, wherever they go on to.
   */
  backMark(reach: Reach, reachWrite?: (write: Write, trail: Trail) => void, reads = 0): Mark {
    const written: Mark = {
      direction: 'forward',
      reach: (holder, trail) => this.writes.get(holder)?.forEach((write) => reachWrite!(write, trail)),
    };
    let outer: Mark | undefined;
    const enter = (value: Value, trail: Trail): void => {
      this.spread(this.holders.originsOf(value), mark, trail);
      if (reads + 1 === MOST_READS) this.spread(this.holders.originsOf(value), outer!, trail);
    };
    const enterAll: Reach = (holder, trail) =>
      this.contentsOf(holder, () => true).forEach((each) => enter(each, trail));
    const mark: Mark = {
      direction: 'back',
      reach: (holder, trail) => {
        reach(holder, trail);
        if (reachWrite && holder.isOrigin && !mark.stopsAt?.(holder)) this.holders.graph.mark(holder, written, trail);
      },
      outer: () =>
        reads < MOST_READS
          ? (outer ??= Object.assign(
              this.backMark(enterAll, reachWrite && (({ value }, at) => enter(value, at)), reads + 1),
              { isSilent: mark.isSilent },
            ))
          : mark,
    };
    return mark;
  }

  membersOf(holder: Holder): Member[] {
    if (!(holder instanceof Shape) || holder.party) return [];
    return [...holder.types].flatMap((type) => this.holders.membersOf(type));
  }

  /** The values of some of the sources' members, of index signatures, and of a container that the shape extends. */
  contentsOf(holder: Holder, isWanted: (member: Member) => boolean): (Value & { at?: ts.Node })[] {
    if (!(holder instanceof Shape) || holder.party) return [];
    const { holders } = this;
    const at = holder.symbol?.declarations?.[0];
    const isOurs = ({ declarations }: Member): boolean =>
      !declarations.length || declarations.some((each) => !holders.owners.of(each));
    const members = this.membersOf(holder).filter((member) => isWanted(member) && isOurs(member));
    const others = [...holder.types].flatMap((type) => [
      ...holders.indexesOf(type).map((info) => info.type),
      ...basesOf(holders.checker, type).filter((base) => holders.kinds.of(base).is === 'container'),
    ]);
    return [
      ...members.map(({ symbol, declarations: [first] }) => ({
        ...holders.valueOfMember(symbol!, { at: first ?? at! }),
        at: first,
      })),
      ...others.map((type) => ({ type, open: holders.stray })),
    ];
  }

  /** What goes into the functions of a shape, and what comes out. */
  endsOf(holder: Holder): { parameters: Value[]; results: Value[] } {
    const types = holder instanceof Shape ? [...holder.types] : [];
    const signatures = types
      .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
      .map(
        (signature) =>
          [
            signature,
            { at: (signature.declaration ?? (holder as Shape).symbol?.declarations?.[0]) as ts.Node },
          ] as const,
      );
    return {
      parameters: signatures.flatMap(([signature, context]) => parametersOf(this.holders, signature, context)),
      results: signatures.map(([signature, context]) => resultOf(this.holders, signature, context)),
    };
  }

  private keep(observer: Observer, member: Member, trail: Trail): void {
    const page = this.ledger.pageOf(member);
    if (observer.sees(member)) page.keep(trail);
    if (observer.mayCallHooks) page.keptIfUnusedBy ??= trail;
    if (!member.isMethod) page.isCounted = true;
    if (observer.callsWith ?? observer.mayCallHooks) page.isShared = true;
  }

  private showWrite(observer: Observer, { member, value }: Write, trail: Trail): void {
    if (member) this.keep(observer, member, trail);
    if (member && observer.enters && isConversion(member))
      this.spread(this.holders.objectsOf(value), this.converting(observer), trail);
    if (member ? observer.enters?.(member) : observer.enters)
      this.observe(this.holders.originsOf(value), observer, trail);
  }

  private show(observer: Observer, holder: Holder, trail: Trail): void {
    if (!(holder instanceof Shape)) return;
    const { enters, callsWith } = observer;
    for (const member of this.membersOf(holder)) this.keep(observer, member, trail);
    if (!enters || holder.party || (observer.isConsumer && holder.isPublic)) return;
    for (const value of this.contentsOf(holder, enters)) {
      this.observe(this.holders.originsOf(value), observer.inner ?? observer, onward(trail, value.at));
      if (callsWith && value.open) this.fill([value.open], callsWith, trail);
    }
    if (callsWith) return this.call(observer, holder, trail);
    // The language calls these for an observer that runs no code of its own.
    for (const method of this.contentsOf(holder, isConversion))
      this.spread(this.holders.objectsOf(method), this.converting(observer), trail);
  }

  private converting(observer: Observer): Mark {
    return cached(this.conversions, observer, () =>
      this.backMark((holder, trail) => this.call(observer, holder, trail)),
    );
  }

  private call(observer: Observer, holder: Holder, trail: Trail): void {
    const { parameters, results } = this.endsOf(holder);
    for (const result of results) this.observe(this.holders.originsOf(result), observer, trail);
    for (const parameter of observer.callsWith ? parameters : [])
      this.fill(this.holders.targetsOf(parameter), observer.callsWith!, trail);
  }

  private take(observer: Observer, holder: Holder, trail: Trail): void {
    for (const listener of this.listeners.get(holder) ?? []) listener(observer, trail);
    const { enters, callsWith } = observer;
    if (callsWith) for (const write of this.writes.get(holder) ?? []) this.showWrite(observer, write, trail);
    if (!(holder instanceof Shape) || holder.party) return;
    for (const member of this.membersOf(holder)) {
      const page = this.ledger.pageOf(member);
      page.isShared = true;
      if (observer.sees(member)) page.keep(trail);
    }
    if (observer.isConsumer && holder.isPublic) return;
    for (const value of enters ? this.contentsOf(holder, enters) : []) {
      this.fill(this.holders.targetsOf(value), observer, onward(trail, value.at));
      if (callsWith && value.open) this.observe([value.open], observer, trail);
    }
    if (!callsWith) return;
    const { parameters, results } = this.endsOf(holder);
    for (const parameter of parameters) this.observe(this.holders.originsOf(parameter), observer, trail);
    for (const result of results) this.fill(this.holders.targetsOf(result), observer, trail);
  }
}
