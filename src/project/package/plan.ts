// From the options, package.json and tsconfig to the entries and the files to write.
import path from 'node:path';
import ts from '#typescript';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { usesNodeModules } from '../typescript/compiler-options.js';
import { givenEntries, inferEntries } from './entries.js';
import type { Manifest } from './manifest.js';
import type { ResolvedOptions } from '../options/options.js';
import { readPackage, targetsOfPackage } from './package-targets.js';
import { isFile, realPath, toPosix } from '../paths.js';
import { targetsByName, type EntryPath, type Target, type Targets } from './targets.js';
import { defaultTsconfig, readTsconfig, tsconfigFor, type Tsconfig } from '../typescript/tsconfig.js';

export interface Plan {
  entries: EntryPath[];
  targets: Targets;
  tsconfig: Tsconfig;
  /** Whether package.json promises declarations, or tsconfig asks for them. */
  needsDeclarations: boolean;
  inferred: string[];
  warnings: Diagnostic[];
}

function chooseTsconfig(options: ResolvedOptions, entries: string[], { root }: Manifest): Tsconfig {
  const folders = [...entries.map((entry) => path.dirname(entry)), path.join(root, 'types')];
  return tsconfigFor(entries[0]!, options, root) ?? defaultTsconfig(folders);
}

/** The options that say where the sources and tsc's output lie. */
function layoutOptions(options: ResolvedOptions, { root }: Manifest): ts.CompilerOptions {
  const file = options.tsconfig ?? path.join(root, 'tsconfig.json');
  return options.entries.length === 0 && isFile(file) ? readTsconfig(file).options : {};
}

/** Links are followed, and separators are TypeScript's, so that a source goes by the name that the program has for it. */
function withProgramNames({ scripts, declarations, externs, ...rest }: Targets): Targets {
  const named = <Each extends Target>(target: Each): Each => ({ ...target, source: toPosix(realPath(target.source)) });
  return {
    ...rest,
    scripts: scripts.map((set) => ({ ...set, targets: set.targets.map(named) })),
    declarations: declarations.map(named),
    externs: externs.map(named),
  };
}

export function planBuild(options: ResolvedOptions, manifest: Manifest): Plan {
  const layout = layoutOptions(options, manifest);
  const published = options.followsPackage ? readPackage(options, manifest, layout) : undefined;
  const found = published
    ? { ...published, origin: 'from package.json' }
    : options.entries.length > 0
      ? givenEntries(options)
      : inferEntries(options, manifest, layout.rootDir);
  const entries = found.entries.map((entry) => ({ ...entry, path: realPath(entry.path) }));
  const files = entries.map((entry) => entry.path);
  const tsconfig = chooseTsconfig(options, files, manifest);
  const esmPlatform = usesNodeModules(tsconfig.options) ? 'node' : 'neutral';
  const { declaration, composite, target = Infinity } = tsconfig.options;
  const shown = (file: string): string => toPosix(path.relative(options.cwd, file));
  return {
    entries,
    tsconfig,
    targets: withProgramNames(
      published
        ? targetsOfPackage(published, options, manifest, esmPlatform)
        : targetsByName(entries, options, manifest, esmPlatform),
    ),
    needsDeclarations: Boolean(published?.declarations.length || declaration || composite),
    inferred: [
      ...(found.origin ? [`entry: ${files.map(shown).join(', ')} (${found.origin})`] : []),
      ...(published?.inferred ?? []),
      ...(options.tsconfig ? [] : [`tsconfig: ${tsconfig.file ? shown(tsconfig.file) : 'none (strict, ES2022)'}`]),
      ...(target < ts.ScriptTarget.ES2015 ? ['target: ES2015, the lowest there is'] : []),
    ],
    warnings: [...found.warnings, ...tsconfig.warnings],
  };
}
