import type ts from 'typescript';
import type { Heap } from '../language/heap.js';
import type { ExactKey } from '../language/keys.js';
import type { AbstractObject } from '../language/objects.js';
import type { Reason } from '../language/reasons.js';
import type { Values } from '../language/values.js';

/** The code around the program. */
export interface Outside {
  /** What other scripts may have put where the program stores values too. */
  shared: Values;
  exportFrom(namespace: AbstractObject, entry: ts.SourceFile | undefined): void;
  importOf(specifier: string): Values;
  globalOf(name: string): Values;
  assignGlobal(name: string, values: Values): void;
  publish(values: Values, reason: Reason): void;
  /** Other code reads, calls and replaces a member that the user has asked to keep. */
  useMember(object: AbstractObject, key: ExactKey, reason: Reason): void;
}

/**
 * With no declarations, as in a bundler's output, all other code is unknown code. It can reach the globals even of a page
 * with no other script, which may write handlers as HTML, add scripts, or be driven from another frame.
 */
export class UnknownOutside implements Outside {
  constructor(private readonly heap: Heap) {}

  get shared(): Values {
    return this.heap.library.unknown.cell;
  }

  exportFrom(namespace: AbstractObject): void {
    const reason = this.heap.reason('public', 'an export of the entry reaches it');
    namespace.forEachMember(({ values }) => this.heap.library.escape(values, reason));
  }

  importOf(): Values {
    return this.heap.library.unknown.cell;
  }

  globalOf(): Values {
    return this.heap.library.unknown.cell;
  }

  assignGlobal(_name: string, values: Values): void {
    this.publish(values, this.heap.reason('boundary', 'its object is stored in a global'));
  }

  publish(values: Values, reason: Reason): void {
    this.heap.library.escape(values, reason);
  }

  useMember(object: AbstractObject, key: ExactKey, reason: Reason): void {
    const { library } = this.heap;
    const slot = object.get(key);
    slot.keep(reason);
    library.escape(slot.values, reason);
    library.unknown.cell.flowsTo(slot.values);
    slot.use('set');
    slot.values.forEach(
      (value) => value.mayBe('function') && (value as AbstractObject).isOurs && library.escape(object.cell, reason),
    );
  }
}
