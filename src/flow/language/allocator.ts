import type { Node } from '../../syntax/tree.js';
import type { Bounds } from '../bounds.js';
import { cached } from '../../cached.js';
import type { AbstractObject } from './objects.js';

/** Decides which of the objects that a program makes are told apart. */
export class Allocator {
  /** The `new` expressions whose class has so few that each gets an abstract object of its own. */
  readonly distinctSites = new Set<Node | undefined>();
  /** Abstract objects are numbered from one. */
  nextId = 1;
  private readonly made = new Map<Node | undefined, Map<unknown, AbstractObject[]>>();

  constructor(private readonly bounds: Bounds) {}

  /** One object of a kind for each context in which a place makes one. Past `most` further ones, the last serves all. */
  allocate<Made extends AbstractObject>(
    node: Node | undefined,
    kind: unknown,
    make: () => Made,
    most = node ? this.bounds.clones : this.bounds.placeless,
  ): Made {
    const byKind = cached(this.made, node, () => new Map<unknown, AbstractObject[]>());
    const made = cached(byKind, kind, () => []);
    // One that has joined a crowd shows that the place's objects meet anyway.
    if (made.length <= most && !made.at(-1)?.crowd) made.push(make());
    return made.at(-1) as Made;
  }
}
