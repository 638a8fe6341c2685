import type ts from 'typescript';
import type { Project } from '../project/project.js';
import type { Requests } from '../surface/requests.js';
import type { Surface } from '../surface/surface.js';
import { Cell } from './cell.js';
import { Site } from './member.js';
import { ITEMS, STORED } from './parts.js';
import { give, Reach } from './reach.js';
import { Feed, Shape, type Builtin } from './shape.js';

/** Every value of the program, in outline, and the work that is left to learn where each can go. */
export class Heap {
  readonly checker: ts.TypeChecker;
  readonly shapes: Shape[] = [];
  readonly sites = new Map<ts.Node, Site>();
  readonly variables = new Map<ts.Node, Cell>();
  readonly definitions = new Map<ts.Symbol, ts.Declaration | undefined>();
  readonly queue: (Cell | (() => void))[] = [];
  /** Code that has turned out to be used, and is still to be walked. */
  readonly walks: (() => void)[] = [];
  steps = 0;
  /** How many shapes a cell takes before it gives up on more. */
  mostShapes = 200;
  /** How many more characters of helper functions may be copied for their callers. */
  copyBudget = 0;

  /** Always empty: numbers, booleans and so on. */
  readonly nothing: Cell = new Cell(this);
  /** A value from code that knows only our declarations, or from typed code of others. */
  readonly outside = new Shape(this, 'outside');
  /** A value from `JSON.parse` or untyped code of others, which may spell even private names. */
  readonly data = new Shape(this, 'outside');
  /** Any of the shapes that met too many others to be followed, which are `lost`. */
  readonly mixed = new Shape(this, 'outside');
  readonly lost = new Feed<Shape>(this);
  /** Those lost from a list of nothing but functions, such as a registry. */
  readonly crowdedFunctions = new Feed<Shape>(this);

  /** Any string, and any symbol. */
  readonly text = this.pattern((name) => !/^[#@]/.test(name));
  readonly anySymbol = this.pattern((name) => name.startsWith('@'));
  /** Any string that the sources write out. */
  readonly quoted = this.pattern((name) => this.memory.has(`literal ${name}`));
  /** A string that is no property's name. */
  readonly unnamed = this.pattern(() => false);
  readonly thrown = new Cell(this);

  /** Functions and classes whose `name` is read, whose `name` is printed, and whose `length` is read. */
  readonly named = new Set<ts.Node>();
  readonly shown = new Set<ts.Node>();
  readonly counted = new Set<ts.Node>();
  /** Places that read a function's source. */
  readonly sourceReads = new Set<ts.Node>();
  /** Places that read the `name` of what may be any lost function. */
  readonly lostNameReads = new Set<ts.Node>();

  private readonly ids = new Map<ts.Node, number>();
  private readonly memory = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly surface: Surface,
    readonly requests: Requests,
    /** Every property name that the sources spell. Other strings cannot name a property that matters. */
    readonly propertyNames: ReadonlySet<string>,
  ) {
    this.checker = project.checker;
  }

  once<Result>(key: unknown, make: () => Result): Result {
    if (!this.memory.has(key)) this.memory.set(key, make());
    return this.memory.get(key) as Result;
  }

  idOf(node: ts.Node): number {
    if (!this.ids.has(node)) this.ids.set(node, this.ids.size);
    return this.ids.get(node)!;
  }

  /** The shapes made for a class declaration, of which copies of a function can make several. */
  constructorsOf(node: ts.Node): Cell {
    return this.once(`class ${this.idOf(node)}`, () => new Cell(this));
  }

  /** Arrays and promises that crowd a cell become one, which each of them shares everything with. */
  mergedWithItsKind(shape: Shape): Shape {
    const merged = this.once(`merged ${shape.builtin}`, () => this.container(shape.node!, shape.builtin!));
    if (shape === merged || shape.isMerged) return merged;
    shape.isMerged = true;
    const share = (from: Shape, to: Shape): void =>
      from.definitions.each((slot) => {
        const twin = to.slot(slot.name, slot.declarations).define();
        twin.join(slot);
        slot.values.flowTo(twin.values);
      });
    share(shape, merged);
    share(merged, shape);
    if (shape.positions !== undefined) merged.slot(ITEMS).values.flowTo(shape.slot(STORED).values);
    return merged;
  }

  lose(shape: Shape, crowded: Cell): void {
    shape.isLost = true;
    if (
      shape.builtin === 'Function' &&
      crowded.shapes.every(({ builtin, kind }) => builtin === 'Function' || kind !== 'object')
    )
      this.crowdedFunctions.push(shape);
    const node = crowded.routeOf(shape)[0] ?? shape.node;
    give(shape.cell, Reach.lost, { node, text: 'too many kinds of value meet here to follow each' });
  }

  later(task: () => void): void {
    this.queue.push(task);
  }

  /** Each time that the work passes `allowance`, cells take a quarter as many shapes, so that it soon ends. */
  solve(allowance: number): void {
    let limit = allowance;
    while (this.queue.length || this.walks.length) {
      // Declarations come before the values that meet them.
      while (this.walks.length) this.walks.pop()!();
      for (const task of this.queue.splice(0)) {
        if (task instanceof Cell) task.announce();
        else task();
        if (++this.steps > limit) [this.mostShapes, limit] = [this.mostShapes >> 2, limit + allowance / 2];
      }
    }
  }

  union(...cells: Cell[]): Cell {
    const some = cells.filter((cell) => cell !== this.nothing);
    if (some.length < 2) return some[0] ?? this.nothing;
    const all = new Cell(this);
    for (const cell of some) cell.flowTo(all);
    return all;
  }

  site(node: ts.Identifier, declarations: readonly ts.Declaration[]): Site {
    if (!this.sites.has(node)) this.sites.set(node, new Site(node, declarations));
    return this.sites.get(node)!;
  }

  object(node: ts.Node, builtin?: Builtin): Shape {
    return Object.assign(new Shape(this, 'object', node), { builtin });
  }

  container(node: ts.Node, builtin: Builtin, ...contents: Cell[]): Shape {
    const shape = this.object(node, builtin);
    const items = shape.slot(ITEMS).define();
    for (const cell of contents) cell.flowTo(items.values);
    return shape;
  }

  tuple(node: ts.Node, elements: Cell[]): Shape {
    const shape = this.container(node, 'Array', ...elements);
    shape.positions = elements.length;
    elements.forEach((element, at) => element.flowTo(shape.slot(`#${at}`).values));
    return shape;
  }

  native(path: string): Shape {
    return this.once(`native ${path}`, () => Object.assign(new Shape(this, 'native'), { text: path }));
  }

  key(text: string): Shape {
    return this.once(`key ${text}`, () => Object.assign(new Shape(this, 'key'), { text }));
  }

  /** The value of a string literal. */
  literal(text: string): Cell {
    return this.propertyNames.has(text) && !/^[#@]/.test(text) ? this.key(text).cell : this.unnamed.cell;
  }

  /** As `literal`, for a string that is written in code and not in a type. */
  written(text: string): Cell {
    return this.once(`literal ${text}`, () => this.literal(text));
  }

  /** A string of which only the two ends are known. */
  between(start: string, end: string): Cell {
    if (!start && !end) return this.text.cell;
    if (!/^[\p{ID_Continue}$-]*$/u.test(start + end))
      return this.once('no identifier', () => this.pattern((name) => /[^\p{ID_Continue}$#@]/u.test(name))).cell;
    return this.once(`between ${start} ${end}`, () =>
      this.pattern((name) => name.startsWith(start) && name.endsWith(end) && !/^[#@]/.test(name)),
    ).cell;
  }

  private pattern(matches: (name: string) => boolean): Shape {
    return Object.assign(new Shape(this, 'key'), { matches });
  }
}
