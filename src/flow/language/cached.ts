/** What a map has under a key, which `make` puts there on first use. */
export function cached<Id, Made>(cache: Map<Id, Made>, id: Id, make: () => Made): Made {
  let made = cache.get(id);
  if (made === undefined) cache.set(id, (made = make()));
  return made;
}
