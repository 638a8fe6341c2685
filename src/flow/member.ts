import ts from '#typescript';
import type { Trail } from '../surface/trail.js';

export type Rule = 'public' | 'foreign' | 'data' | 'boundary' | 'requested';

export interface Reason {
  rule: Rule;
  trail: Trail;
}

/** A property as one declaration, use or object knows it. Members that can meet are joined, and share a spelling. */
export class Member {
  reason?: Reason;
  /** On a group's leader: the first reason of any of its members. */
  groupReason?: Reason;
  private leader: Member = this;

  constructor(readonly name: string) {}

  get group(): Member {
    let { leader } = this;
    while (leader.leader !== leader) leader = leader.leader = leader.leader.leader;
    return (this.leader = leader);
  }

  join(other: Member): void {
    const [kept, absorbed] = [this.group, other.group];
    absorbed.leader = kept;
    kept.groupReason ??= absorbed.groupReason;
  }

  keep(reason: Reason): void {
    this.reason ??= reason;
    this.group.groupReason ??= reason;
  }
}

/** A property name written in the source, which can be respelled. */
export class Site extends Member {
  /** Whether any object reaches it. */
  isReached = false;
  /** Whether it is used on an object that the consumer handed over, and that is taken to be one of ours. */
  isUsedOutside = false;

  constructor(
    readonly node: ts.Identifier,
    public declarations: readonly ts.Declaration[],
  ) {
    super(node.text);
  }
}

/** A way of naming a property: by a site, or by something that cannot be respelled, which `reason` describes. */
export interface Use {
  name: string;
  node: ts.Node;
  site?: Site;
  symbol?: ts.Symbol;
  declarations: readonly ts.Declaration[];
  reason?: Reason;
}

/** Whether the checker knows the object to be a function. */
export function isMemberOfFunction({ declarations }: Use): boolean {
  return declarations.some(({ parent }) => ts.isInterfaceDeclaration(parent) && parent.name.text === 'Function');
}

export function fixedUse(name: string, node: ts.Node, rule: Rule, text: string): Use {
  return { name, node, declarations: [], reason: { rule, trail: { node, text } } };
}

export function protocolUse(name: string, node: ts.Node): Use {
  return fixedUse(name, node, 'foreign', 'the language or the platform uses it here');
}
