/** Names that stand in for what an optimiser must not see. To Closure they are unknown globals and external properties. */
const MARKERS = [
  // `$use(value, …mentions)` shields a value from Closure, and counts as a use of each mention.
  'use',
  // `$probe(value)` shields a value from every optimiser, and is taken out after the last.
  'probe',
  // `$pure(() => call)` is a call with a PURE comment.
  'pure',
  // `$export(name, value)` is an export that no longer changes once its module has run.
  'export',
  // `$live(name, getter, setter)` is an export that a function may change.
  'live',
  // `$main(async () => { … })` is a module that awaits at its top level.
  'main',
  // `$import(specifier)` is `import(specifier)`.
  'import',
  // `$meta` is `import.meta`.
  'meta',
  // `$bound7` is a variable that an `import` statement binds.
  'bound',
  // `$regexp(index)` is a regular expression with a flag that Closure does not know.
  'regexp',
  // `static $field7() {}` says that the next method is a static field.
  'field',
  // `static $block7() { … }` is a static block.
  'block',
  // `$private7` is a `#private` name.
  'private',
  // `$hole7 = $hole(…)` fills the end of a pattern that binds nothing there.
  'hole',
  // `$name(f, "load")` gives a function its `name`.
  'name',
  // `$owner7` is a member that tells which class or literal this was before Closure.
  'owner',
  // `$untouched(() => $untouched(index, …variables))` is code that Closure does not see.
  'untouched',
] as const;

export type Markers = Record<(typeof MARKERS)[number] | 'prefix', string>;

export function markersWith(prefix: string): Markers {
  return Object.fromEntries([['prefix', prefix], ...MARKERS.map((name) => [name, prefix + name])]);
}
