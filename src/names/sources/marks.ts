// What sinks and sources do to the shapes that they reach.
import type ts from 'typescript';
import { cached } from '../../cached.js';
import { basesOf } from '../../surface/types.js';
import { onward, type Holder, type Mark, type Trail } from './graph.js';
import { Shape, type Context, type Holders, type Member, type Value } from './holders.js';
import type { Ledger } from './ledger.js';
import { COUNTS, INDEXES, isConversion, LISTS, REFLECTS, SERIALISES, type Observer } from './observers.js';
import { parametersOf, resultOf } from './signatures.js';

/** An assignment to a member, which may add it to an object whose own type lacks it. A computed key names none. */
export interface Write {
  member?: Member;
  value: Value;
  /** The value's own members are copied, or it is put beside the object in a container. */
  isBeside?: boolean;
}

type Content = Value & { at?: ts.Node };

type Reach = Mark['reach'];

/** To a consumer, an instance of a public class is no more than its declaration says. */
function stopsFor({ isConsumer }: Observer): Mark['stopsAt'] {
  return isConsumer ? (holder) => holder instanceof Shape && holder.isPublic && holder.isOfClass : undefined;
}

const always = (): boolean => true;

/** The instances of a generic type have most of their values in common. */
function distinct<Each extends Value>(values: Each[]): Each[] {
  const seen = new Map<ts.Type, Set<Holder | undefined>>();
  return values.filter(({ type, open }) => {
    const places = cached(seen, type, () => new Set());
    return !places.has(open) && places.add(open);
  });
}

export class Marks {
  private readonly answers = new Map<Shape, { types: number; byQuestion: Map<unknown, unknown> }>();
  private readonly values = new Map<Member, Content | undefined>();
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
    this.holders.graph.spread(holders, mark, trail);
  }

  /** A sink: the observer gets what these hold. */
  observe(holders: readonly Holder[], observer: Observer, trail: Trail): void {
    this.spread(holders, this.sinkOf(observer), trail);
  }

  private sinkOf(observer: Observer): Mark {
    return cached(this.sinks, observer, () => {
      // Only a computed key, or a package that spells the name, gets at a private method.
      const isCovered = observer !== REFLECTS && observer !== INDEXES && (!observer.callsWith || observer.isConsumer);
      const covers = observer === COUNTS || observer === LISTS ? [REFLECTS, SERIALISES] : [REFLECTS];
      return this.backMark(
        (holder, trail) => this.show(observer, holder, trail),
        (write, trail) => this.showWrite(observer, write, trail),
        { stopsAt: stopsFor(observer), coveredBy: isCovered ? covers.map((each) => this.sinkOf(each)) : undefined },
      );
    });
  }

  /** A source: these may hold objects that the observer made, and may still have. */
  fill(holders: readonly Holder[], observer: Observer, trail: Trail): void {
    const make = (): Mark => ({
      direction: 'forward',
      reach: (holder, at) => this.take(observer, holder, at),
      stopsAt: (holder) =>
        stopsFor(observer)?.(holder) ||
        (!observer.isConsumer &&
          holder instanceof Shape &&
          (!!holder.party || (holder.isOfClass && !!observer.callsWith))),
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
  backMark(reach: Reach, reachWrite?: (write: Write, trail: Trail) => void, traits?: Partial<Mark>): Mark {
    const withWrites = (own: Reach, each: typeof reachWrite): Reach => {
      const written: Mark = {
        direction: 'forward',
        reach: (holder, trail) => this.writes.get(holder)?.forEach((write) => each!(write, trail)),
        stopsAt: traits?.stopsAt,
      };
      return (holder, trail) => {
        own(holder, trail);
        if (each && this.writes.size && holder.isOrigin && !traits?.stopsAt?.(holder))
          this.spread([holder], written, trail);
      };
    };
    // Past a second read out of untyped values, the mark applies at every depth.
    const outerMark = (marks: () => Mark[], outer: () => Mark): Mark => {
      const enter = (origins: readonly Holder[], trail: Trail): void =>
        marks().forEach((each) => this.spread(origins, each, trail));
      const enterWrite = ({ value }: Write, trail: Trail): void => enter(this.holders.originsOf(value), trail);
      const own: Reach = (holder, trail) => enter(this.insideOf(holder), trail);
      return { ...traits, direction: 'back', reach: withWrites(own, reachWrite && enterWrite), outer };
    };
    const everywhere: Mark = outerMark(
      () => [mark, everywhere],
      () => everywhere,
    );
    const inside =
      !reachWrite || traits?.isSilent
        ? everywhere
        : outerMark(
            () => [mark],
            () => everywhere,
          );
    const mark: Mark = { ...traits, direction: 'back', reach: withWrites(reach, reachWrite), outer: () => inside };
    return mark;
  }

  /** Where the values of all of a shape's members come from. */
  insideOf(holder: Holder): readonly Holder[] {
    if (!(holder instanceof Shape)) return [];
    return this.ask(holder, 'inside', () => [
      ...new Set(this.contentsOf(holder).flatMap((each) => this.holders.originsOf(each))),
    ]);
  }

  membersOf(holder: Holder): readonly Member[] {
    if (!(holder instanceof Shape) || holder.party) return [];
    return this.ask(holder, 'members', () => [...holder.types].flatMap((type) => this.holders.membersOf(type)));
  }

  /** The values of some of the sources' members, of index signatures, and of a container that the shape extends. */
  contentsOf(holder: Holder, isWanted: (member: Member) => boolean = always): readonly Content[] {
    if (!(holder instanceof Shape) || holder.party) return [];
    const { holders } = this;
    return this.ask(holder, isWanted, () => {
      const bases = [...holder.types]
        .flatMap((type) => basesOf(holders.checker, type))
        .filter((base) => holders.kinds.of(base).is === 'container');
      return distinct([
        ...this.membersOf(holder).flatMap((member) => (isWanted(member) && this.valueOf(member, holder)) || []),
        ...[...holder.types].flatMap((type) => holders.indexedIn(type, holder.symbol?.declarations?.[0] as ts.Node)),
        ...bases.map((type) => ({ type, open: holders.stray })),
      ]);
    });
  }

  /** What goes into the functions of a shape, and what comes out. */
  endsOf(holder: Holder): { parameters: Value[]; results: Value[] } {
    if (!(holder instanceof Shape)) return { parameters: [], results: [] };
    return this.ask(holder, 'ends', () => {
      const signatures = [...holder.types].flatMap((type) => [
        ...type.getCallSignatures(),
        ...type.getConstructSignatures(),
      ]);
      const contextOf = ({ declaration }: ts.Signature): Context => ({
        at: (declaration ?? holder.symbol?.declarations?.[0])!,
      });
      return {
        parameters: distinct(signatures.flatMap((each) => parametersOf(this.holders, each, contextOf(each)))),
        results: distinct(signatures.map((each) => resultOf(this.holders, each, contextOf(each)))),
      };
    });
  }

  /** Each mark that reaches a shape asks the same questions of it. The answers hold until it has another type. */
  private ask<Answer>(shape: Shape, question: unknown, answer: () => Answer): Answer {
    const types = shape.types.size;
    if (this.answers.get(shape)?.types !== types) this.answers.set(shape, { types, byQuestion: new Map() });
    return cached(this.answers.get(shape)!.byQuestion, question, answer) as Answer;
  }

  /** Of a member that the sources declare. */
  private valueOf(member: Member, { symbol }: Shape): Content | undefined {
    const { holders } = this;
    return cached(this.values, member, () => {
      const [at] = member.declarations;
      if (at && member.declarations.every((each) => holders.owners.of(each))) return undefined;
      return { ...holders.valueOfMember(member.symbol!, { at: (at ?? symbol?.declarations?.[0])! }), at };
    });
  }

  private keep(observer: Observer, member: Member, trail: Trail): void {
    const page = this.ledger.pageOf(member);
    if (observer.sees(member)) page.keep(trail);
    if (observer.mayCallHooks) page.keptIfUnusedBy ??= trail;
    if (!member.isMethod) page.isCounted = true;
    if (observer.callsWith ?? observer.mayCallHooks) page.isShared = true;
  }

  private showWrite(observer: Observer, { member, value, isBeside }: Write, trail: Trail): void {
    if (isBeside) return this.observe(this.holders.objectsOf(value), observer, trail);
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
    return cached(this.conversions, observer, () => ({
      direction: 'back',
      reach: (holder, trail) => this.call(observer, holder, trail),
    }));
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
    // Only the sources make instances, so what other code passes for one is data.
    if (holder.isOfClass && callsWith && !observer.isConsumer) return this.fill([holder], SERIALISES, trail);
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
