// Which source each published script and declaration file is built from.
import path from 'node:path';
import type { Manifest } from './manifest.js';
import { isDeclarationPath, isFile, isSourcePath, withoutExtension } from '../paths.js';
import type { Mention } from './published.js';
import {
  aroundStar,
  defaultEntry,
  originalOf,
  sourceFolders,
  sourceOfOutput,
  sourcesBelow,
  sourceStems,
  sourceWithStem,
  type Layout,
} from './source-of-output.js';

export function isScriptMention({ file, field }: Mention): boolean {
  return /(?<!\.externs)\.[cm]?jsx?$/.test(file) || (field === 'bin' && path.extname(file) === '');
}

function sourceAt(stem: string): string | undefined {
  return sourceWithStem(stem) ?? sourceWithStem(path.join(stem, 'index'));
}

/** The mention that is found under most of the same conditions. */
function nearest(to: Mention, others: readonly Mention[]): Mention | undefined {
  const shared = ({ conditions }: Mention): number =>
    conditions.filter((each) => to.conditions.includes(each)).length - conditions.length / 100;
  return others.toSorted((a, b) => shared(b) - shared(a))[0];
}

/** `dist/view.js` may come from `src/view/index.ts`, `dist/view/index.js` or `dist/view.prod.js` from `src/view.ts`. */
function bySimilarPath({ file, subpath }: Mention, layout: Layout): string | undefined {
  const plain = path.join(path.dirname(file), path.basename(file).split('.')[0]!);
  const isIndex = path.basename(plain) === 'index';
  const stems = [
    ...(isIndex ? [] : sourceStems(plain, layout)),
    ...(subpath && subpath !== '.' ? sourceFolders(layout).map((folder) => path.join(folder, subpath)) : []),
    ...(isIndex && subpath !== '.' ? sourceStems(path.dirname(plain), layout) : []),
  ];
  return stems.map((stem) => sourceAt(withoutExtension(stem))).find(Boolean);
}

/** `src/index.edge.ts` takes the place of `src/index.ts` under the condition `edge`. */
function variantFor({ conditions }: Mention, source: string | undefined): string | undefined {
  const variants = source ? conditions.map((each) => sourceWithStem(`${withoutExtension(source)}.${each}`)) : [];
  return variants.findLast(Boolean) ?? source;
}

/** Bundlers name an output after its entry's base name, wherever that lies. */
function byUniqueName({ file }: Mention, layout: Layout): string | undefined {
  const nameOf = (other: string): string => withoutExtension(path.basename(other));
  if (nameOf(file) === 'index') return undefined;
  const all = sourcesBelow(sourceFolders(layout)[0]!).filter((source) => nameOf(source) === nameOf(file));
  return all.length === 1 ? path.resolve(all[0]!) : undefined;
}

export function findSources(mentions: readonly Mention[], manifest: Manifest, layout: Layout): Map<Mention, string> {
  const scripts = mentions.filter(isScriptMention);
  const declarations = mentions.filter(({ file }) => isDeclarationPath(file));
  const namedSources = mentions.filter(({ file }) => isSourcePath(file) && isFile(file));
  const main = defaultEntry(layout.root);
  const sources = new Map<Mention, string>();
  const beside = (mention: Mention, others: readonly Mention[]): Mention[] =>
    others.filter(({ subpath }) => subpath !== undefined && subpath === mention.subpath);
  const known = (): Mention[] => scripts.filter((script) => sources.has(script));
  const tryFor = (pending: readonly Mention[], find: (mention: Mention) => string | undefined): void => {
    for (const mention of pending.filter(
      (each) => !sources.has(each) && aroundStar(each.file, layout)[1] === undefined,
    )) {
      const source = sources.get(known().find(({ file }) => file === mention.file)!) ?? find(mention);
      if (source) sources.set(mention, source);
    }
  };

  // `dist/big.js` in the package "big" is its main entry, even beside a `src/big.ts`, if its declarations say so.
  const isNamedAfterPackage = ({ file, subpath }: Mention): boolean =>
    subpath === '.' && path.basename(file).split('.')[0] === path.posix.basename(manifest.name ?? '');
  const declaresMain = declarations.some(
    ({ file, subpath }) => subpath === '.' && sourceOfOutput(file, layout) === main,
  );
  tryFor(scripts, (script) => (declaresMain && isNamedAfterPackage(script) ? main : undefined));
  // In `hooks/index.js`, for the subpath `./hooks`, the first folder names the entry and is no output folder.
  tryFor(scripts, ({ file, subpath }) => {
    const source = sourceOfOutput(file, layout);
    return source === main && subpath === `./${path.basename(path.dirname(file))}` ? undefined : source;
  });
  tryFor(scripts, (script) => nearest(script, beside(script, namedSources))?.file);
  const guess = (find: (script: Mention) => string | undefined): void =>
    tryFor(scripts, (script) => {
      // A file that other conditions lead to as well is not one condition's variant.
      const isShared = scripts.some(
        ({ file, conditions }) =>
          file === script.file && `${conditions}` !== `${script.conditions}` && conditions.length > 0,
      );
      return isShared ? find(script) : variantFor(script, find(script));
    });
  guess((script) => bySimilarPath(script, layout));
  guess((script) => sources.get(nearest(script, beside(script, known()))!));
  guess((script) => (script.subpath === '.' ? main : undefined) ?? byUniqueName(script, layout));
  tryFor(
    scripts.filter(({ field }) => field === 'bin'),
    () =>
      ['cli', 'bin'].map((name) => sourceAt(path.join(sourceFolders(layout)[0]!, name))).find(Boolean) ??
      (scripts.length === 1 ? main : undefined),
  );

  // Declarations describe a script of their subpath, whatever their own path suggests.
  tryFor(declarations, (declaration) => {
    const described = beside(declaration, known());
    const byPath = sourceOfOutput(declaration.file, layout);
    if (described.length === 0)
      return byPath ?? bySimilarPath(declaration, layout) ?? originalOf(declaration.file, layout);
    return described.some((script) => sources.get(script) === byPath)
      ? byPath
      : sources.get(nearest(declaration, described)!);
  });
  return sources;
}
