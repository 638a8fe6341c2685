const MARKERS = [
  'use',
  'pure',
  'probe',
  'export',
  'live',
  'main',
  'import',
  'meta',
  'regexp',
  'field',
  'block',
  'private',
  'bound',
  'hole',
  'name',
] as const;

/** Names that stand in for what Closure must not see. To Closure they are unknown globals and external properties. */
export type Markers = Record<(typeof MARKERS)[number] | 'prefix', string>;

export function markersWith(prefix: string): Markers {
  return Object.fromEntries([['prefix', prefix], ...MARKERS.map((name) => [name, prefix + name])]);
}
