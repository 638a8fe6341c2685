import type { Span } from '../diagnostics/diagnostic.js';
import type { Cause } from '../flow/findings.js';

/** A place outside the code that uses a name, such as a template. */
export interface Mention {
  text: string;
  span: Span;
}

/** Why `--keep` or a mention asks for a name, if one does. */
export function requestedBy(
  patterns: readonly (string | RegExp)[],
  mentions: ReadonlyMap<string, Mention>,
): (name: string) => Cause | undefined {
  const known = new Map<string, Cause | undefined>();
  const find = (name: string): Cause | undefined => {
    const pattern = patterns.find((each) => (typeof each === 'string' ? each === name : name.search(each) >= 0));
    if (pattern !== undefined) return { rule: 'requested', text: `it matches --keep ${pattern}` };
    const mention = mentions.get(name);
    return mention && { rule: 'requested', text: mention.text, span: () => mention.span };
  };
  return (name) => (known.has(name) ? known : known.set(name, find(name))).get(name);
}
