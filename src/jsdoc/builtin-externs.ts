import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

export interface BuiltinType {
  /** Closure lets a class extend only a class, and an interface only an interface. */
  kind: 'class' | 'interface';
  templates: string[];
  /** What it extends and implements. */
  bases: string[];
}

/** What the externs inside the compiler declare, by qualified name. */
export interface BuiltinExterns {
  types: ReadonlyMap<string, BuiltinType>;
  /** Every variable, type and member, such as `fetch`, `Array.from` and `Array.prototype.at`. */
  names: ReadonlySet<string>;
}

/** These files keep to one declaration a line, so a scan reads them ten times faster than a parser. */
const DECLARATION = /(?:\/\*\*((?:[^*]|\*(?!\/))*)\*\/\s*|^)(?:(?:function|var|const|let) )?([\w$.]+)\s*[(=;]/gm;

function scan(): BuiltinExterns {
  const manifest = createRequire(import.meta.url).resolve('google-closure-compiler/package.json');
  const folder = path.join(path.dirname(manifest), 'externs');
  const types = new Map<string, BuiltinType>();
  const names = new Set<string>();
  for (const file of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!file.endsWith('.js')) continue;
    for (const [, comment = '', name] of fs.readFileSync(path.join(folder, file), 'utf8').matchAll(DECLARATION)) {
      names.add(name!);
      const tag = /@(constructor|interface|record)\b/.exec(comment)?.[1];
      if (!tag) continue;
      const templates = [...comment.matchAll(/@template (\w+(?:, *\w+)*)/g)].flatMap((match) => match[1]!.split(/, */));
      const bases = [...comment.matchAll(/@(?:extends|implements) *\{!?([\w.]+)/g)].map((match) => match[1]!);
      types.set(name!, { kind: tag === 'constructor' ? 'class' : 'interface', templates, bases });
    }
  }
  return { types, names };
}

let scanned: BuiltinExterns | undefined;

export function builtinExterns(): BuiltinExterns {
  return (scanned ??= scan());
}

let properties: Set<string> | undefined;

/** The property names that Closure never renames. */
export function builtinProperties(): ReadonlySet<string> {
  return (properties ??= new Set([...builtinExterns().names].flatMap((name) => name.split('.').slice(1))));
}
