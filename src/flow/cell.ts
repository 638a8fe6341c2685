import type ts from 'typescript';
import { fitOf, type Fit } from './fit.js';
import type { Heap } from './heap.js';
import type { Shape } from './shape.js';

/** How many shapes a cell takes before it asks for its type. */
const UNSORTED = 4;

/** How many arrays and promises it takes before further ones are merged. */
const MOST_CONTAINERS = 48;

type Listener = Cell | ((shape: Shape) => void);

/** The set of shapes that a variable, a field or an expression may hold. It only grows. */
export class Cell {
  readonly shapes: Shape[] = [];
  /** The cell that each shape came from, for explanations. */
  private origins?: Map<Shape, Cell | undefined>;
  private listeners?: Listener[];
  private newListeners?: Listener[];
  private fit?: Fit;
  private typedCount = 0;
  private containerCount = 0;
  private announced = 0;
  private isQueued = false;
  private derived?: Map<unknown, unknown>;

  constructor(
    readonly heap: Heap,
    /** The variable or parameter that it stands for. */
    readonly node?: ts.Node,
    private readonly typeOf?: () => ts.Type,
  ) {}

  add(shape: Shape, from?: Cell): this {
    if ((this.origins ??= new Map()).has(shape)) return this;
    this.origins.set(shape, from);
    if (shape.kind === 'typed' && this.typedCount++ > this.heap.mostShapes / 4) return this.addLost(shape);
    if (shape.kind === 'object' && this.shapes.length >= UNSORTED && this.typeOf && !this.fits(shape)) {
      // It may still get the member that it lacks.
      shape.turnedAway.push(() => this.fits(shape) && !this.shapes.includes(shape) && this.admit(shape));
      return this;
    }
    return this.admit(shape);
  }

  /** Whether the shape can be of the cell's type. */
  private fits(shape: Shape): boolean {
    return (this.fit ??= fitOf(this.heap, this.typeOf!()))(shape);
  }

  private admit(shape: Shape): this {
    const isContainer = shape.builtin === 'Array' || shape.builtin === 'Promise';
    if (isContainer && this.containerCount++ > MOST_CONTAINERS) {
      const merged = this.heap.mergedWithItsKind(shape);
      if (merged !== shape) return this.add(merged);
    }
    if (shape.kind === 'object' && this.shapes.length && (shape.isLost || this.shapes.length > this.heap.mostShapes))
      return this.addLost(shape);
    this.shapes.push(shape);
    this.enqueue();
    return this;
  }

  /** Gives up following a shape. It keeps all its names, and one value stands for all such shapes. */
  private addLost(shape: Shape): this {
    if (!shape.isLost) this.heap.lose(shape, this);
    return this.add(this.heap.mixed);
  }

  flowTo(target: Cell): void {
    if (target !== this) this.listen(target);
  }

  /** Calls back once for each shape, present or future, and never before the caller has returned. */
  each(callback: (shape: Shape) => void): void {
    this.listen(callback);
  }

  /** Makes something from this cell once for each key, such as the result of reading a property. */
  once<Result>(key: unknown, make: () => Result): Result {
    this.derived ??= new Map();
    if (!this.derived.has(key)) this.derived.set(key, undefined).set(key, make());
    return this.derived.get(key) as Result;
  }

  routeOf(shape: Shape): ts.Node[] {
    const from = this.origins?.get(shape);
    return [...(this.node ? [this.node] : []), ...(from?.routeOf(shape) ?? [])];
  }

  announce(): void {
    this.isQueued = false;
    const [from, to] = [this.announced, this.shapes.length];
    const joining = this.newListeners ?? [];
    [this.announced, this.newListeners] = [to, undefined];
    if (from < to) for (const listener of this.listeners ?? []) this.tell(listener, from, to);
    for (const listener of joining) {
      (this.listeners ??= []).push(listener);
      this.tell(listener, 0, to);
    }
  }

  private tell(listener: Listener, from: number, to: number): void {
    this.heap.steps += to - from;
    if (listener instanceof Cell) for (let at = from; at < to; at++) listener.add(this.shapes[at]!, this);
    else for (let at = from; at < to; at++) listener(this.shapes[at]!);
  }

  private listen(listener: Listener): void {
    if (this === this.heap.nothing) return;
    (this.newListeners ??= []).push(listener);
    if (this.shapes.length) this.enqueue();
  }

  private enqueue(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    this.heap.queue.push(this);
  }
}
