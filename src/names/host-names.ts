// The names that the language, browsers and Node use. scripts/host-names.mjs writes the file.
import { createRequire } from 'node:module';

export type HostNames = Record<'globals' | 'members' | 'nodeMembers' | 'nodeModules', ReadonlySet<string>>;

let names: HostNames | undefined;

export function hostNames(): HostNames {
  const load = (): [string, string][] => Object.entries(createRequire(import.meta.url)('#host-names'));
  return (names ??= Object.fromEntries(load().map(([key, text]) => [key, new Set(text.split(' '))])) as never);
}
