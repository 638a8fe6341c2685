import { withReason, type Reason } from './reasons.js';

/** Something that spells a property name. Those that are joined are a group, which is kept or renamed as one. */
export class Spelling {
  /** Why this one keeps the name. */
  reason: Reason | undefined = undefined;
  private joinedTo: Spelling | undefined = undefined;
  /** The next in a ring of the whole group. */
  private next: Spelling = this;
  private size = 1;

  /** The representative of the group. */
  get group(): Spelling {
    return this.joinedTo ? (this.joinedTo = this.joinedTo.group) : this;
  }

  /** All that is joined with this one. */
  members(): Spelling[] {
    const members: Spelling[] = [this];
    for (let at = this.next; at !== this; at = at.next) members.push(at);
    return members;
  }

  join(other: Spelling): void {
    const [ours, theirs] = [this.group, other.group];
    if (ours === theirs) return;
    const [larger, smaller] = ours.size < theirs.size ? [theirs, ours] : [ours, theirs];
    smaller.joinedTo = larger;
    larger.size += smaller.size;
    [larger.next, smaller.next] = [smaller.next, larger.next];
  }

  keep(reason: Reason): void {
    this.reason = withReason(this.reason, reason);
  }
}
