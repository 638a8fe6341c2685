// A program of any size, in which every module is used. Modules form a tree, and objects pass along its branches.
// Some names are a module's own and some recur in all, as in real code.

function moduleText(id, children) {
  const each = (line) => children.map(line).join('\n');
  return `${each((child) => `import { Store${child}, measure${child} } from './part${child}.js';`)}

export const enum State${id} {
  Fresh,
  Used,
  Spent,
}

export interface Item${id} {
  key: string;
  weight${id}: number;
  state: State${id};
  parent?: Item${id};
}

abstract class Shelf${id}<T> {
  protected items: T[] = [];
  private listeners: ((item: T) => void)[] = [];

  onAdd(listener: (item: T) => void): void {
    this.listeners.push(listener);
  }

  protected put(item: T): T {
    this.items.push(item);
    for (const listener of this.listeners) listener(item);
    return item;
  }

  abstract total(): number;
}

export class Store${id} extends Shelf${id}<Item${id}> {
  private byKey${id} = new Map<string, Item${id}>();

  constructor(private readonly limit${id}: number) {
    super();
  }

  add${id}(key: string, weight: number): Item${id} {
    const parent = this.byKey${id}.get(key);
    if (parent) parent.state = weight > this.limit${id} ? State${id}.Spent : State${id}.Used;
    const item: Item${id} = { key, weight${id}: weight, state: State${id}.Fresh, parent };
    this.byKey${id}.set(key, item);
    return this.put(item);
  }

  total(): number {
    return this.items
      .filter(({ state }) => state !== State${id}.Spent)
      .reduce((sum, item) => sum + item.weight${id} + (item.parent?.weight${id} ?? 0), 0);
  }
}

export function measure${id}(store: Store${id}, seed: number): { sum${id}: number; text: string } {
  let count = 0;
  store.onAdd((item) => (count += item.key.length));
  for (let step = 0; step < ${3 + (id % 5)}; step++) {
    store.add${id}('key' + (step % 3), (seed * ${id + 7} + step) % 101);
  }
  let sum = store.total();
${each((child) => `  sum += measure${child}(new Store${child}(${child % 90}), sum % 97).sum${child};`)}
  return { sum${id}: sum % 1000003, text: JSON.stringify({ part: ${id}, count }) };
}
`;
}

/** Pairs of a file name and its text, about `lines` lines in all. A library exports all that its modules do. */
export function generateSources(lines, { isLibrary } = {}) {
  const textOf = (id, count) =>
    moduleText(
      id,
      [2 * id + 1, 2 * id + 2].filter((child) => child < count),
    );
  const lengthOf = (text) => text.split('\n').length - 1;
  // Half of the modules are leaves.
  const count = Math.ceil((2 * lines) / (lengthOf(textOf(0, 3)) + lengthOf(textOf(0, 0))));
  const program = `import { Store0, measure0 } from './part0.js';
const { sum0, text } = measure0(new Store0(50), 1);
console.log(sum0, text);
`;
  const ids = Array.from({ length: count }, (_, id) => id);
  const entry = isLibrary ? ids.map((id) => `export * from './part${id}.js';\n`).join('') : program;
  return [['index.ts', entry], ...ids.map((id) => [`part${id}.ts`, textOf(id, count)])];
}
