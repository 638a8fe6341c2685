import type { Growing, Solver } from './solver.js';
import { LONGEST_SCAN, TokenSet, type Token } from './token-set.js';

/** A for-each constraint that many askers share, so that each token is visited once for all of them. */
export interface Operation<Member> {
  visit(token: Member): void;
  /** Also serves the askers of an equal operation, whose set holds all of this one's tokens. */
  absorb(twin: this): void;
}

interface Shared<Member> {
  operation: Operation<Member>;
  create(): Operation<Member>;
}

/**
 * A points-to set. It only grows. After a merge a listener can see a token again, so listeners must be idempotent.
 *
 * A set with too many tokens of one sort is widened: those tokens join a crowd, and the set includes the whole crowd
 * in their place. A crowd is a set too, and does each operation once for all the sets that include it. A token is in
 * at most one crowd, so two crowds that would share a token become one.
 */
export class Cell<Member extends Token> extends TokenSet<Member> implements Growing {
  private mergedInto: Cell<Member> | undefined = undefined;
  /** How many tokens the successors and listeners have seen. */
  private seen = 0;
  private isScheduled = false;
  private successors: Cell<Member>[] | undefined = undefined;
  private successorIndex: Set<Cell<Member>> | undefined = undefined;
  private listeners: ((token: Member) => void)[] | undefined = undefined;
  private operations: Map<unknown, Shared<Member>> | undefined = undefined;
  private waiting: (() => void)[] | undefined = undefined;
  private crowds: Cell<Member>[] | undefined = undefined;
  /** By sort: how many tokens have come, and the crowd that further ones join. */
  private tally: { count: number; crowd?: Cell<Member> }[] | undefined = undefined;
  /** A constant never grows, so it need not remember who listens. */
  private isConstant = false;

  constructor(
    private readonly solver: Solver,
    /** It is never widened. */
    private readonly isExact = false,
  ) {
    super(solver.numbered);
  }

  static constant<Member extends Token>(solver: Solver, tokens: Member[]): Cell<Member> {
    const cell = new Cell<Member>(solver);
    cell.list = tokens;
    cell.seen = tokens.length;
    cell.isConstant = true;
    return cell;
  }

  /** Makes one set of several. */
  static merge<Member extends Token>(cells: readonly Cell<Member>[]): void {
    const root = cells.reduce((largest, cell) => (cell.seen > largest.seen ? cell : largest));
    for (const cell of cells) if (cell !== root) root.absorb(cell);
    root.schedule();
  }

  /** The tokens so far. */
  get tokens(): readonly Member[] {
    const { list, crowds } = this.find();
    return crowds ? [...new Set([list, ...crowds.map(({ tokens }) => tokens)].flat())] : list;
  }

  get isEmpty(): boolean {
    const { list, crowds } = this.find();
    return !list.length && !crowds;
  }

  /** Whether merging it with equal sets would save enough to look for them. */
  get isLarge(): boolean {
    return this.list.length > LONGEST_SCAN && !this.isExact;
  }

  /** All the tokens, if the set can never grow. */
  get constants(): readonly Member[] | undefined {
    return this.isConstant ? this.list : undefined;
  }

  /** The set that stands for this one and for all that it was merged with. */
  find(): Cell<Member> {
    if (!this.mergedInto) return this;
    let root = this.mergedInto;
    while (root.mergedInto) root = root.mergedInto;
    return (this.mergedInto = root);
  }

  add(token: Member): void {
    const cell = this.find();
    if (cell.insert(token)) cell.schedule();
  }

  /** The subset constraint `this ⊆ target`. */
  flowsTo(target: Cell<Member>): void {
    const from = this.find();
    const to = target.find();
    if (from === to || (!from.isConstant && !from.addSuccessor(to))) return;
    if (from.crowds) for (const crowd of from.distinctCrowds()) to.include(crowd);
    if (to.insertFrom(from, 0, from.seen)) to.schedule();
  }

  /** The for-each constraint: `listener` runs for every token that the set has or will have, and never at once. */
  forEach(listener: (token: Member) => void): void {
    const cell = this.find();
    if (!cell.isConstant) (cell.listeners ??= []).push(listener);
    this.solver.replay(cell.list, cell.seen, listener);
    if (cell.crowds) for (const crowd of cell.distinctCrowds()) crowd.forEach(listener);
  }

  /** Runs `task` once, when the set has a token. */
  whenFilled(task: () => void): void {
    const cell = this.find();
    if (!cell.isEmpty) this.solver.later(task);
    else if (!cell.isConstant) (cell.waiting ??= []).push(task);
  }

  /** The operation that this set has under `key`, which `create` makes on first use. */
  share<Made extends Operation<Member>>(key: unknown, create: () => Made): Made {
    const cell = this.find();
    const known = cell.operations?.get(key);
    if (known) return known.operation as Made;
    const operation = create();
    const shared = { operation, create };
    (cell.operations ??= new Map()).set(key, shared);
    if (cell.seen) this.solver.replay(cell.list, cell.seen, (token) => operation.visit(token));
    if (cell.crowds) for (const crowd of cell.distinctCrowds()) crowd.serve(key, shared);
    return operation;
  }

  /** The sets that this one flows to, each once, whatever has been merged. */
  liveSuccessors(): readonly Cell<Member>[] {
    if (this.successors?.some((cell) => cell.mergedInto))
      for (const cell of this.takeSuccessors()) if (cell.find() !== this) this.addSuccessor(cell.find());
    return this.successors ?? [];
  }

  propagate(): void {
    if (this.mergedInto) return;
    if (this.waiting && this.list.length) this.wake();
    if (!this.isExact) this.widen();
    this.isScheduled = false;
    const { list, successors, listeners, operations, seen: from } = this;
    const to = (this.seen = list.length);
    if (from === to) return;
    // Whoever subscribes during these loops is handed the earlier tokens apart.
    const listenerCount = listeners?.length ?? 0;
    let operationCount = operations?.size ?? 0;
    this.solver.work += (successors?.length ?? 0) / 4 + (listenerCount + operationCount) * (to - from);
    if (successors) {
      for (const successor of successors) {
        const cell = successor.find();
        if (cell.insertFrom(this, from, to)) cell.schedule();
      }
    }
    for (let each = 0; each < listenerCount; each++) for (let at = from; at < to; at++) listeners![each]!(list[at]!);
    if (!operations) return;
    for (const { operation } of operations.values()) {
      if (operationCount-- === 0) break;
      for (let at = from; at < to; at++) operation.visit(list[at]!);
    }
  }

  private schedule(): void {
    if (this.isScheduled) return;
    if (this.isConstant) throw new Error('a constant set cannot grow');
    this.isScheduled = true;
    this.solver.schedule(this);
  }

  private addSuccessor(cell: Cell<Member>): boolean {
    const successors = (this.successors ??= []);
    if (this.successorIndex ? this.successorIndex.has(cell) : successors.includes(cell)) return false;
    successors.push(cell);
    if (this.successorIndex) this.successorIndex.add(cell);
    else if (successors.length > LONGEST_SCAN * 4) this.successorIndex = new Set(successors);
    return true;
  }

  private takeSuccessors(): Cell<Member>[] {
    const { successors = [] } = this;
    this.successors = this.successorIndex = undefined;
    return successors;
  }

  private wake(): void {
    for (const task of this.waiting!) this.solver.later(task);
    this.waiting = undefined;
  }

  private distinctCrowds(): Cell<Member>[] {
    if (this.crowds!.some((crowd) => crowd.mergedInto))
      this.crowds = [...new Set(this.crowds!.map((crowd) => crowd.find()))];
    return this.crowds!;
  }

  private includes(crowd: Cell<Member>): boolean {
    const root = crowd.find();
    if (this.crowds) for (const each of this.crowds) if (each.find() === root) return true;
    return false;
  }

  private include(crowd: Cell<Member>): void {
    if (this.includes(crowd)) return;
    this.crowds = [...(this.crowds ? this.distinctCrowds() : []), crowd];
    this.solver.work += 1 + (this.successors?.length ?? 0);
    if (this.waiting) this.wake();
    for (const listener of this.listeners ?? []) crowd.forEach(listener);
    for (const [key, shared] of this.operations ?? []) crowd.serve(key, shared);
    if (!this.isExact) this.dropCovered(0);
    const successors = this.successors?.slice();
    if (successors) this.solver.later(() => successors.forEach((cell) => cell.find().include(crowd)));
  }

  /** As a crowd, does an operation of a set that includes it. */
  private serve(key: unknown, { operation, create }: Shared<Member>): void {
    this.solver.later(() => this.share(key, create).absorb(operation));
  }

  private widen(): void {
    const { list, solver } = this;
    let start = this.seen;
    if (this.tally || list.length > solver.smallestSetSize) {
      const { setSizes } = solver;
      const counted = this.tally ? start : 0;
      const tally = (this.tally ??= setSizes.map(() => ({ count: 0 })));
      const isFull = ({ sort }: Token): boolean => tally[sort]!.count > setSizes[sort]!;
      for (let at = counted; at < list.length; at++) {
        const token = list[at]!;
        if (!this.isCovered(token) && tally[token.sort]!.count++ === setSizes[token.sort]) start = 0;
      }
      for (const token of list.slice(start).filter(isFull)) this.overflow(token);
    }
    if (this.crowds || this.tally) this.dropCovered(Math.min(start, this.seen));
  }

  private overflow(token: Member): void {
    const summary = token.summary as Member | undefined;
    if (summary) return void this.insert(summary);
    const crowd = (this.tally![token.sort]!.crowd ??= this.crowdFor(token.sort)).find();
    const former = (token.crowd as Cell<Member> | undefined)?.find();
    if (former && former !== crowd) Cell.merge([former, crowd]);
    token.crowd = crowd;
    crowd.add(token);
    this.include(crowd);
  }

  /** A set overflows with much the same tokens as its neighbours, so a new crowd would soon be merged with theirs. */
  private crowdFor(sort: number): Cell<Member> {
    const included = this.crowds?.find(({ tokens }) => tokens[0]!.sort === sort);
    const joined = this.list.find((token) => token.sort === sort && token.crowd)?.crowd as Cell<Member> | undefined;
    return included ?? joined ?? new Cell(this.solver, true);
  }

  /** Whether the set holds the token in another way too. */
  private isCovered(token: Member): boolean {
    if (token.crowd) return this.includes(token.crowd as Cell<Member>);
    const summary = this.tally && (token.summary as Member | undefined);
    return !!summary && this.contains(summary);
  }

  private dropCovered(start: number): void {
    const { list, seen } = this;
    let first = start;
    while (first < list.length && !this.isCovered(list[first]!)) first++;
    if (first === list.length) return;
    const kept = list.slice(0, first);
    for (let at = first; at < list.length; at++) {
      if (!this.isCovered(list[at]!)) kept.push(list[at]!);
      else if (at < seen) this.seen--;
    }
    this.retain(kept);
  }

  private absorb(other: Cell<Member>): void {
    for (const crowd of other.crowds ?? []) this.include(crowd);
    for (const crowd of this.crowds ?? []) other.include(crowd);
    const { listeners = [], operations = [], list: theirs, seen: theySaw } = other;
    const behind = [...listeners];
    for (const listener of listeners) (this.listeners ??= []).push(listener);
    for (const [key, shared] of operations) {
      const twin = this.operations?.get(key)?.operation;
      if (twin) this.solver.later(() => twin.absorb(shared.operation));
      else {
        (this.operations ??= new Map()).set(key, shared);
        behind.push((token) => shared.operation.visit(token));
      }
    }
    const missed = behind.length ? this.list.slice(0, this.seen).filter((token) => !other.contains(token)) : [];
    if (behind.length) for (const token of theirs.slice(theySaw)) if (this.contains(token)) missed.push(token);
    for (const listener of behind) this.solver.replay(missed, missed.length, listener);
    this.insertFrom(other, 0, theirs.length);
    for (const task of other.waiting ?? []) this.whenFilled(task);
    other.mergedInto = this;
    other.listeners = other.operations = other.waiting = undefined;
    other.release();
    const successors = other.takeSuccessors();
    this.solver.work += successors.length;
    for (const successor of successors) this.flowsTo(successor);
  }
}
