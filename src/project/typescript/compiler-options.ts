// The user's compiler options decide what the code means. Those that decide where and how tsc writes files are ours.
import path from 'node:path';
import ts from '#typescript';
import { declaredTypeScript } from '../package/manifest.js';
import type { Platform } from '../options/options.js';
import { isSourcePath, toPosix } from '../paths.js';
import type { Tsconfig } from './tsconfig.js';

const { ES2015, ES2022, ES2025, ESNext } = ts.ScriptTarget;
const NODE_IMPORT = /^import\b[^'"]*['"]node:/m;

export function targetYear(target: ts.ScriptTarget): number {
  return 2015 + Math.min(target, ES2025) - ES2015;
}

/** A target as other tools spell it. The enum's own names will not do, since ES2025 is also `LatestStandard`. */
export function targetName(target: ts.ScriptTarget): string {
  return `es${targetYear(target)}`;
}

/** Options about tsc's own output, about style, or that only make sense for another module system. */
const DROPPED = `
  allowSyntheticDefaultImports allowUnreachableCode allowUnusedLabels checkJs composite declaration declarationDir
  declarationMap downlevelIteration emitBOM emitDeclarationOnly erasableSyntaxOnly esModuleInterop importHelpers
  incremental inlineSourceMap inlineSources isolatedDeclarations isolatedModules mapRoot noEmit noEmitHelpers
  noEmitOnError noFallthroughCasesInSwitch noResolve noUnusedLocals noUnusedParameters out outFile removeComments
  rewriteRelativeImportExtensions sourceRoot traceResolution tsBuildInfoFile`.match(/\w+/g)!;

export function usesNodeModules({ module = ts.ModuleKind.None }: ts.CompilerOptions): boolean {
  return module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
}

/** Whether it sets anything that TypeScript 6 deprecates. */
function looksOlderThan6(options: ts.CompilerOptions): boolean {
  const { AMD, UMD, System } = ts.ModuleKind;
  return (
    (options.target ?? ES2015) < ES2015 ||
    (options.moduleResolution ?? Infinity) < ts.ModuleResolutionKind.Node16 ||
    [AMD, UMD, System].some((module) => module === options.module) ||
    [options.baseUrl, options.outFile, options.downlevelIteration].some((value) => value !== undefined) ||
    options.esModuleInterop === false
  );
}

/** The major version of TypeScript that the project was written for, if anything tells. */
export function intendedTypeScript({ options }: Tsconfig, packageRoot: string): number | undefined {
  return declaredTypeScript(packageRoot) ?? (looksOlderThan6(options) ? 5 : undefined);
}

/**
 * TypeScript 6 loads no `@types` package by default. An import of `node:…` then passes tsc only if a test or a script
 * brings Node's types in with a package of its own, and a build loads neither.
 */
function impliedTypes({ fileNames }: Tsconfig): string[] {
  const importsNode = (file: string): boolean => isSourcePath(file) && NODE_IMPORT.test(ts.sys.readFile(file) ?? '');
  return fileNames.some(importsNode) ? ['node'] : [];
}

/** The options with the defaults of the TypeScript that they were written for. */
export function withDefaults(tsconfig: Tsconfig, packageRoot: string): ts.CompilerOptions {
  const { options } = tsconfig;
  const major = intendedTypeScript(tsconfig, packageRoot);
  const isOld = major !== undefined && major < 6;
  const oldTarget = options.module === ts.ModuleKind.NodeNext ? ESNext : usesNodeModules(options) ? ES2022 : ES2015;
  const target = Math.max(options.target ?? (isOld ? oldTarget : ES2025), ES2015);
  return {
    ...options,
    target,
    strict: options.strict ?? !isOld,
    types: options.types ?? (isOld || major === undefined ? ['*'] : impliedTypes(tsconfig)),
    useDefineForClassFields: options.useDefineForClassFields ?? target >= ES2022,
  };
}

/** How imports are found: as a bundler does, which accepts whatever the stricter modes do. */
export function resolutionOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  return {
    ...options,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: [...(options.customConditions ?? []), ...(usesNodeModules(options) ? ['node'] : [])],
    resolveJsonModule: true,
    traceResolution: false,
  };
}

/** The export conditions of a platform, with those that tsconfig adds. */
export function conditionsFor(platform: Platform, { customConditions = [] }: ts.CompilerOptions): string[] {
  return [...customConditions, ...(platform === 'neutral' ? [] : [platform])];
}

function jsxTransform(options: ts.CompilerOptions, resolves: (specifier: string) => boolean): ts.JsxEmit {
  const { React, ReactJSX, ReactJSXDev } = ts.JsxEmit;
  if (options.jsx === React) return React;
  // The development transform writes absolute paths into its output.
  if (options.jsx === ReactJSX || options.jsx === ReactJSXDev || options.jsxImportSource) return ReactJSX;
  return !options.jsxFactory && !options.reactNamespace && resolves('react/jsx-runtime') ? ReactJSX : React;
}

/** Options under which `program.emit` gives an ES module and a source map for each source, whatever its errors. */
export function programOptions(
  options: ts.CompilerOptions,
  { cwd }: { cwd: string },
  resolves: (specifier: string) => boolean,
): ts.CompilerOptions {
  const kept = Object.entries(resolutionOptions(options)).filter(([name]) => !DROPPED.includes(name));
  const fileSystemRoot = toPosix(path.parse(cwd).root);
  return {
    ...Object.fromEntries(kept),
    // ESNext would leave decorators and `using` in the output, which few engines run.
    ...(options.target === ESNext && { target: ES2025, lib: options.lib ?? ['lib.esnext.full.d.ts'] }),
    moduleDetection: options.moduleDetection ?? (usesNodeModules(options) ? ts.ModuleDetectionKind.Force : undefined),
    jsx: jsxTransform(options, resolves),
    importHelpers: Boolean(options.importHelpers || options.noEmitHelpers) && resolves('tslib'),
    // Without isolatedModules const enums are inlined, but consumers may still import their objects.
    preserveConstEnums: options.preserveConstEnums || options.isolatedModules,
    allowImportingTsExtensions: true,
    noUncheckedSideEffectImports: false,
    noCheck: true,
    skipLibCheck: true,
    ignoreDeprecations: '6.0',
    newLine: ts.NewLineKind.LineFeed,
    sourceMap: true,
    // Nothing is written here. Distinct output paths keep TypeScript from skipping a file that would overwrite another.
    rootDir: fileSystemRoot,
    outDir: `${fileSystemRoot}.closurize`,
  };
}

/** The first option under which the same source would run differently, if there is one. */
export function differenceInMeaning(ours: ts.CompilerOptions, theirs: ts.CompilerOptions): string | undefined {
  const switches = ['useDefineForClassFields', 'experimentalDecorators', 'emitDecoratorMetadata'];
  const factories = ['jsxFactory', 'jsxFragmentFactory', 'jsxImportSource'];
  return (
    switches.find((name) => Boolean(ours[name]) !== Boolean(theirs[name])) ??
    factories.find((name) => theirs.jsx !== undefined && ours[name] !== theirs[name])
  );
}
