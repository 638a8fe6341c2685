// With no entries, format or output folder given, a build writes the files that package.json names.
import path from 'node:path';
import type ts from 'typescript';
import { warning, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { nameEntries } from './entries.js';
import { filesLoadedBy, handWrittenTest } from './hand-written.js';
import { importsOfPackages } from '../imports/import-aliases.js';
import type { Manifest } from './manifest.js';
import { isForBundlers, ModuleFormats } from './module-format.js';
import type { Platform, ResolvedOptions } from '../options/options.js';
import { commonFolder, isDeclarationPath, isInside, isSourcePath, toPosix, withoutExtension } from '../paths.js';
import { findSources, isScriptMention } from './published-sources.js';
import { publishedFiles, replacedInBrowsers, type Mention } from './published.js';
import { originalOf, sourceFolders, sourceOfOutput, type Layout } from './source-of-output.js';
import {
  declarationPathOf,
  defaultPlatform,
  recordKey,
  type DeclarationTarget,
  type EntryPath,
  type ScriptFormat,
  type ScriptSet,
  type Target,
  type Targets,
} from './targets.js';

/** A file to build, with every place where package.json names it. */
interface Published extends Target {
  mentions: Mention[];
}

export interface Package {
  entries: EntryPath[];
  scripts: Published[];
  declarations: Published[];
  copies: Target[];
  namedExterns: string[];
  isHandWritten(file: string): boolean;
  inferred: string[];
  warnings: Diagnostic[];
}

/** A command may be written by hand among the sources, and published as a copy. */
function commandToCopy({ file, field }: Mention, layout: Layout): string | undefined {
  const original = field === 'bin' && !sourceOfOutput(file, layout) ? originalOf(file, layout) : undefined;
  const [folder] = sourceFolders(layout);
  return original && folder !== layout.root && isInside(folder!, original) ? original : undefined;
}

function withWrappedFiles(
  named: readonly Mention[],
  isHandWritten: (file: string) => boolean,
  layout: Layout,
): Mention[] {
  const mentions = [...named];
  const read = new Set<string>();
  for (const mention of mentions) {
    if (!isScriptMention(mention) || read.has(mention.file)) continue;
    const wrapper = isHandWritten(mention.file) ? mention.file : commandToCopy(mention, layout);
    if (!wrapper) continue;
    read.add(mention.file);
    mentions.push(...filesLoadedBy(wrapper, mention.file).filter(isScriptMention));
  }
  return mentions;
}

/** A line for each guess, or one for all that lead from one folder to another under the same names. */
function describeGuesses(guessed: readonly Target[], shown: (file: string) => string): string[] {
  const groups = new Map<string, string[]>();
  for (const { source, path: file } of guessed) {
    const [to, from] = [file, source].map((each) => withoutExtension(shown(each)).split('/')) as [string[], string[]];
    const line = `${shown(file)}: built from ${shown(source)}`;
    const isNamesake = to.at(-1) === from.at(-1);
    while (from.length > 1 && to.length > 1 && to.at(-1) === from.at(-1)) [to, from].forEach((each) => each.pop());
    const summary = isNamesake ? `${to.join('/')}/: built from the same names in ${from.join('/')}/` : line;
    groups.set(summary, [...(groups.get(summary) ?? []), line]);
  }
  return [...groups].flatMap(([summary, lines]) => (lines.length > 2 ? summary : lines));
}

/** What package.json asks to be built, or nothing if it names nothing that a source matches. */
export function readPackage(
  options: ResolvedOptions,
  manifest: Manifest,
  compilerOptions: ts.CompilerOptions,
): Package | undefined {
  const layout = { root: manifest.root, rootDir: compilerOptions.rootDir };
  const isHandWritten = handWrittenTest(layout, compilerOptions);
  const all = withWrappedFiles(publishedFiles(manifest, layout), isHandWritten, layout);
  const left = all.filter(({ file }) => !isSourcePath(file) && isHandWritten(file));
  const mentions = all.filter((mention) => !left.includes(mention));
  const copied = new Set(mentions.filter((mention) => commandToCopy(mention, layout)).map(({ file }) => file));
  const sources = findSources(
    mentions.filter(({ file }) => !copied.has(file)),
    manifest,
    layout,
  );
  const shown = (file: string): string => toPosix(path.relative(options.cwd, file));

  const byFile = new Map<string, Mention[]>();
  for (const mention of mentions.filter(({ file }) => !isSourcePath(file)))
    byFile.set(mention.file, [...(byFile.get(mention.file) ?? []), mention]);
  const [scripts, declarations, copies, namedExterns]: [Published[], Published[], Target[], string[]] = [
    [],
    [],
    [],
    [],
  ];
  const unbuilt: string[] = [];
  for (const [file, ofFile] of byFile) {
    const isCode = isDeclarationPath(file) || (ofFile.some(isScriptMention) && !copied.has(file));
    const source = isCode ? ofFile.map((mention) => sources.get(mention)).find(Boolean) : originalOf(file, layout);
    if (file.endsWith('.externs.js')) namedExterns.push(file);
    else if (!source) unbuilt.push(file);
    else if (!isCode) copies.push({ source, path: file });
    else (isDeclarationPath(file) ? declarations : scripts).push({ source, path: file, mentions: ofFile });
  }
  // A package that names only declarations gets its script under the default name.
  const described = declarations.find(({ source }) => isSourcePath(source))?.source;
  const publishesSources = mentions.some(({ file, field }) => field !== 'source' && isSourcePath(file));
  if (scripts.length === 0 && described && !publishesSources) {
    const name = withoutExtension(path.basename(described)) + (manifest.type === 'module' ? '.js' : '.mjs');
    const file = path.join(options.outDir, name);
    scripts.push({ source: described, path: file, mentions: [{ file, field: 'main', conditions: [] }] });
  }
  if (scripts.length === 0) return undefined;

  const guessed = scripts.filter(({ source, path: file }) => sourceOfOutput(file, layout) !== source);
  const shadowing = new Set(left.map(({ file }) => file).filter((file) => sourceOfOutput(file, layout)));
  return {
    // Externs go by an entry's name, which a guess does not change.
    entries: nameEntries(
      scripts.map((script) => (guessed.includes(script) ? { ...script, path: script.source } : script)),
      options.outDir,
    ),
    scripts,
    declarations,
    copies,
    namedExterns,
    isHandWritten,
    inferred: [
      ...describeGuesses(guessed, shown),
      ...[...shadowing].map((file) => `${shown(file)}: left alone, as written by hand (delete it to have it built)`),
    ],
    warnings: [
      ...unbuilt.map((file) =>
        warning('unbuilt-export', `package.json needs ${shown(file)}, but no source matches it`, {
          remedy: 'give the source the same name, name it under a "source" condition, or build it in another step',
        }),
      ),
      ...replacedInBrowsers(manifest)
        .filter((file) => !all.some((mention) => mention.file === file) && sourceOfOutput(file, layout))
        .map((file) =>
          warning('unbuilt-export', `"browser" in package.json replaces ${shown(file)}, which is bundled`, {
            remedy: 'choose between the two with a "browser" condition in "imports", and add one to "exports"',
          }),
        ),
    ],
  };
}

function formatOf({ path: file, mentions }: Published, formats: ModuleFormats): ScriptFormat {
  const name = path.basename(file);
  const byNode = formats.of(file);
  const isLoadedByNode = mentions.some(({ field }) => ['exports', 'main', 'bin', 'wrapper'].includes(field));
  if (/\.(iife|global)\b.*\.js$/.test(name)) return 'iife';
  if (name.endsWith('.mjs') || (mentions.some(isForBundlers) && !name.endsWith('.cjs'))) {
    if (!mentions.some(({ field, conditions }) => field === 'main' || conditions.includes('require'))) return 'esm';
  }
  const isNamedUmd = /\bumd\b/.test(`${path.basename(path.dirname(file))} ${name}`);
  if (isNamedUmd && (byNode === 'cjs' || !isLoadedByNode)) return 'umd';
  if (mentions.some(({ field }) => field !== 'cdn')) return byNode;
  return /\b(esm?|module|mjs)\b/.test(name) ? 'esm' : 'umd';
}

/** The platform that all mentions agree on, if they name one. */
function platformOf({ mentions }: Published): Platform | undefined {
  const named = mentions.map(({ field, conditions }): Platform | undefined => {
    if (field === 'browser' || field === 'cdn' || conditions.includes('browser')) return 'browser';
    return field === 'bin' || conditions.includes('node') ? 'node' : undefined;
  });
  return new Set(named).size === 1 ? named[0] : undefined;
}

/** The folder of them all, unless that is the package's root, which `files` may not publish. */
function sharedFolder(files: readonly string[], root: string, formats: ModuleFormats): string {
  const [common, first] = [commonFolder(files), path.dirname(files[0]!)];
  const formatIn = (folder: string): string => formats.of(path.join(folder, 'index.js'));
  return isInside(common, root) || formatIn(common) !== formatIn(first) ? first : common;
}

function scriptSets(
  { scripts }: Package,
  { root }: Manifest,
  formats: ModuleFormats,
  platformFor: (format: ScriptFormat, named?: Platform) => Platform,
): ScriptSet[] {
  const sets: Omit<ScriptSet, 'folder' | 'chunkExtension'>[] = [];
  for (const script of scripts) {
    const format = formatOf(script, formats);
    const platform = platformFor(format, platformOf(script));
    const isOptional = script.mentions.every(({ field }) => field === 'cdn');
    const isCommand = script.mentions.some(({ field }) => field === 'bin');
    const fits = (set: (typeof sets)[number]): boolean =>
      set.format === format &&
      set.platform === platform &&
      set.isOptional === isOptional &&
      set.targets.every(({ source }) => source !== script.source);
    const set = sets.find(fits) ?? sets[sets.push({ format, platform, isOptional, targets: [] }) - 1]!;
    const subpaths = script.mentions.flatMap(({ subpath }) => subpath ?? []);
    set.targets.push({ source: script.source, path: script.path, isCommand, subpaths, onlyOn: platformOf(script) });
  }
  return sets.map((set) => {
    // All sets of a format share a folder, so that they load one copy of a chunk that is the same in each.
    const alike = sets.filter(({ format }) => format === set.format).flatMap(({ targets }) => targets);
    const folder = sharedFolder(
      alike.map((target) => target.path),
      root,
      formats,
    );
    const isModuleFolder = formats.of(path.join(folder, 'index.js')) === 'esm';
    return { ...set, folder, chunkExtension: set.format !== 'esm' ? '.cjs' : isModuleFolder ? '.js' : '.mjs' };
  });
}

/** Those that package.json names, and one beside each script for which TypeScript would look there. */
function declarationTargets(
  { declarations, isHandWritten }: Package,
  sets: readonly ScriptSet[],
  { root }: Manifest,
  formats: ModuleFormats,
): DeclarationTarget[] {
  const wanted = new Map<string, Omit<DeclarationTarget, 'folder'>>();
  const globalScripts = sets.flatMap(({ format, targets }) => (format === 'iife' ? targets : []));
  const want = ({ source, path: file }: Target): void => {
    const describesGlobal = globalScripts.some((script) => declarationPathOf(script.path) === file);
    if (!wanted.has(file))
      wanted.set(file, { source, path: file, format: describesGlobal ? 'iife' : formats.of(file) });
  };
  declarations.forEach(want);
  for (const { format, targets } of sets.filter(({ isOptional }) => !isOptional)) {
    for (const { source, path: script } of targets) {
      const named = declarations.filter((declaration) => declaration.source === source);
      const hasTwin = named.some((declaration) => withoutExtension(declaration.path) === withoutExtension(script));
      const file = declarationPathOf(script);
      if ((named.length === 0 || hasTwin || format === 'iife') && !isHandWritten(file)) want({ source, path: file });
    }
  }
  const kindOf = (file: string): string => path.extname(file) + formats.of(file);
  return [...wanted.values()].map((target) => {
    const alike = [...wanted.keys()].filter((file) => kindOf(file) === kindOf(target.path));
    return { ...target, folder: sharedFolder(alike, root, formats) };
  });
}

function externsTargets({ entries, scripts, namedExterns }: Package, outDir: string): Target[] {
  return entries.flatMap(({ name, path: source }) => {
    const own = scripts.filter((script) => script.source === source).map((script) => script.path);
    const stem = own.some((script) => isInside(outDir, script)) ? path.join(outDir, name) : withoutExtension(own[0]!);
    const named = namedExterns.filter((file) => own.includes(file.replace(/\.externs\.js$/, '.js')));
    return [...new Set([`${stem}.externs.js`, ...named])].map((file) => ({ source, path: file }));
  });
}

/** The top folder of each file, or only the package's root if a file lies right in it. */
function outputFolders(files: readonly string[], root: string): string[] {
  const folders = new Set(
    files.map((file) =>
      isInside(root, file)
        ? path.join(root, path.relative(root, path.dirname(file)).split(path.sep)[0]!)
        : path.dirname(file),
    ),
  );
  return [...folders].filter((folder) => ![...folders].some((other) => other !== folder && isInside(other, folder)));
}

export function targetsOfPackage(
  published: Package,
  options: ResolvedOptions,
  manifest: Manifest,
  esmPlatform: Platform,
): Targets {
  const mentions = [...published.scripts, ...published.declarations].flatMap((file) => file.mentions);
  const formats = new ModuleFormats(manifest, mentions);
  const scripts = scriptSets(
    published,
    manifest,
    formats,
    (format, named) => named ?? options.platform ?? defaultPlatform(format, esmPlatform),
  );
  const declarations = declarationTargets(published, scripts, manifest, formats);
  const externs = externsTargets(published, options.outDir);
  // Bundlers read `sideEffects` from the nearest package.json, and Node reads `imports` there.
  const imports = importsOfPackages(manifest);
  const sideEffects = manifest.sideEffects === false ? false : undefined;
  const markers = [...formats.marked].map(([folder, format]): [string, string] => [
    path.join(folder, 'package.json'),
    `${JSON.stringify({ type: format === 'esm' ? 'module' : 'commonjs', sideEffects, imports }, null, 2)}\n`,
  ]);
  const files = [...published.scripts, ...declarations, ...published.copies].map((target) => target.path);
  return {
    scripts,
    declarations,
    externs,
    copies: published.copies,
    markers: new Map(markers),
    folders: outputFolders(files, manifest.root),
    keys: ['build package.json', recordKey(['esm'], published.entries)],
  };
}
