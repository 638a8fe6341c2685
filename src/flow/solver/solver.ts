// An inclusion-based constraint solver. It knows sets, subset constraints and for-each constraints, and nothing of
// what the tokens in the sets stand for.
import { findCycles } from './cycles.js';
import { LONGEST_SCAN, TokenSet, type Token } from './token-set.js';

/** A for-each constraint that many askers share, so that each token is visited once for all of them. */
export interface Operation<Member> {
  visit(token: Member): void;
  /** Takes over the askers of an equal operation, whose set has been merged with this one's. */
  absorb(twin: this): void;
}

export interface Growing {
  /** Hands on what is new. */
  propagate(): void;
}

/** With this much work between searches for each edge searched, looking for cycles takes a small part of the time. */
const WORK_PER_EDGE = 6;
const FIRST_SEARCH = 20_000;

export interface Limits {
  /** For each sort: past this many tokens of it, a set holds their summaries in their place. */
  setSizes: readonly number[];
  /** Past this much work the solver stops, with sets that are not complete. */
  work: number;
}

export class Solver {
  /** Steps taken: edges followed and tokens visited. */
  work = 0;
  readonly numbered: Token[] = [];
  /** How many tokens have a summary. */
  summarised = 0;
  /** Gives a token that stands for another in every constraint. It is asked once for each token. */
  summarise: (token: Token) => Token = (token) => token;
  private tasks: (() => void)[] = [];
  private grown: Growing[] = [];
  private nextSearch = FIRST_SEARCH;

  readonly smallestSetSize: number;

  constructor(readonly limits: Limits) {
    this.smallestSetSize = Math.min(...limits.setSizes);
  }

  get isOverBudget(): boolean {
    return this.work > this.limits.work;
  }

  summaryOf(token: Token): Token {
    if (!token.summary) {
      token.summary = this.summarise(token);
      this.summarised++;
    }
    return token.summary;
  }

  later(task: () => void): void {
    this.tasks.push(task);
  }

  /** Shows a new listener the items that it has missed. */
  replay<Item>(items: readonly Item[], count: number, listener: (item: Item) => void): void {
    if (!count) return;
    this.work += count;
    this.tasks.push(() => {
      for (let at = 0; at < count; at++) listener(items[at]!);
    });
  }

  schedule(set: Growing): void {
    this.grown.push(set);
  }

  /** Tells whether it got to the end within its budget. */
  solve(): boolean {
    while (this.tasks.length || this.grown.length) {
      if (this.work > this.nextSearch) this.collapseCycles();
      const { tasks, grown } = this;
      [this.tasks, this.grown] = [[], []];
      for (const task of tasks) task();
      for (const set of grown) {
        if (this.isOverBudget) return false;
        set.propagate();
      }
    }
    return true;
  }

  /** The sets on a cycle are equal, so merging them loses nothing. Only large ones repay the search. */
  private collapseCycles(): void {
    const isLarge = (cell: Cell<Token>): boolean => cell.find().isLarge;
    let edges = 0;
    const roots = this.grown.flatMap((set) => (set instanceof Cell && isLarge(set) ? set.find() : []));
    const cycles = findCycles<Cell<Token>>(roots, (cell) => {
      const successors = cell.liveSuccessors();
      edges += successors.length + 1;
      return successors.filter(isLarge);
    });
    for (const cycle of cycles) if (!this.isOverBudget) Cell.merge(cycle);
    this.nextSearch = this.work + Math.max(FIRST_SEARCH, edges * WORK_PER_EDGE);
  }
}

/**
 * A points-to set. It only grows. Widening puts a summary in the place of tokens, and never
 * drops one. After a merge a listener can see a token again, so listeners must be idempotent.
 */
export class Cell<Member extends Token> extends TokenSet<Member> implements Growing {
  private mergedInto: Cell<Member> | undefined = undefined;
  /** How many tokens the successors and listeners have seen. */
  private seen = 0;
  private isScheduled = false;
  /** The sorts of which it has had too many tokens, one bit for each. */
  private fullSorts = 0;
  private counts: number[] | undefined = undefined;
  /** The solver's count of summarised tokens when this set last looked for them among its own. */
  private sweptAt = 0;
  private successors: Cell<Member>[] | undefined = undefined;
  private successorIndex: Set<Cell<Member>> | undefined = undefined;
  private listeners: ((token: Member) => void)[] | undefined = undefined;
  private operations: Map<unknown, Operation<Member>> | undefined = undefined;
  private waiting: (() => void)[] | undefined = undefined;
  /** A constant never grows, so it need not remember who listens. */
  private isConstant = false;

  constructor(
    private readonly solver: Solver,
    /** No bound applies to it. Only other exact sets may flow to one. */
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
    return this.find().list;
  }

  get isLarge(): boolean {
    return this.list.length > LONGEST_SCAN;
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

  has(token: Member): boolean {
    return this.find().contains(token);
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
    from.sweep();
    if (to.insertFrom(from, 0, from.seen)) to.schedule();
  }

  /** The for-each constraint: `listener` runs for every token that the set has or will have, and never at once. */
  forEach(listener: (token: Member) => void): void {
    const cell = this.find();
    cell.sweep();
    if (!cell.isConstant) (cell.listeners ??= []).push(listener);
    this.solver.replay(cell.list, cell.seen, listener);
  }

  /** Runs `task` once, when the set has a token. */
  whenFilled(task: () => void): void {
    const cell = this.find();
    if (cell.list.length) this.solver.later(task);
    else if (!cell.isConstant) (cell.waiting ??= []).push(task);
  }

  /** The operation that this set has under `key`, which `create` makes on first use. */
  share<Shared extends Operation<Member>>(key: unknown, create: () => Shared): Shared {
    const cell = this.find();
    const known = cell.operations?.get(key);
    if (known) return known as Shared;
    cell.sweep();
    const operation = create();
    (cell.operations ??= new Map()).set(key, operation);
    if (cell.seen) this.solver.replay(cell.list, cell.seen, (token) => operation.visit(token));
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
    if (!this.isExact) this.widen();
    this.isScheduled = false;
    if (this.waiting && this.list.length) this.wake();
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
    for (const operation of operations.values()) {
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

  private wake(): void {
    for (const task of this.waiting!) this.solver.later(task);
    this.waiting = undefined;
  }

  private widen(): void {
    const { list, solver, fullSorts, seen } = this;
    if (!this.counts && list.length <= solver.smallestSetSize) return;
    const start = this.counts ? seen : 0;
    const counts = (this.counts ??= solver.limits.setSizes.map(() => 0));
    for (let at = start; at < list.length; at++) {
      const { sort } = list[at]!;
      if (++counts[sort]! > solver.limits.setSizes[sort]!) this.fullSorts |= 1 << sort;
    }
    this.summariseFrom(this.fullSorts === fullSorts ? seen : 0);
  }

  /** A token that one set had to summarise is not worth following through any other large one. */
  private sweep(): void {
    if (this.sweptAt === this.solver.summarised || !this.counts) return;
    this.sweptAt = this.solver.summarised;
    this.summariseFrom(0);
    if (this.list.length > this.seen) this.schedule();
  }

  private summariseFrom(start: number): void {
    const { list, solver, fullSorts, seen } = this;
    const isReplaced = (token: Token): boolean => !!token.summary || (fullSorts & (1 << token.sort)) !== 0;
    let first = start;
    while (first < list.length && !isReplaced(list[first]!)) first++;
    if (first === list.length) return;
    const replaced = list.slice(first).filter(isReplaced);
    if (first < seen) this.seen -= list.slice(first, seen).filter(isReplaced).length;
    this.retain(list.filter((token, at) => at < first || !isReplaced(token)));
    for (const token of replaced) this.insert(solver.summaryOf(token) as Member);
  }

  private takeSuccessors(): Cell<Member>[] {
    const { successors = [] } = this;
    this.successors = this.successorIndex = undefined;
    return successors;
  }

  private absorb(other: Cell<Member>): void {
    const { listeners = [], operations = [], list: theirs, seen: theySaw } = other;

    const behind = [...listeners];
    for (const listener of listeners) (this.listeners ??= []).push(listener);
    for (const [key, operation] of operations) {
      const twin = this.operations?.get(key);
      if (twin) this.solver.later(() => twin.absorb(operation));
      else {
        (this.operations ??= new Map()).set(key, operation);
        behind.push((token) => operation.visit(token));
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
