// A directive such as "use client" speaks for a whole file, and for what only that file imports. So such a module
// starts a chunk, unless its importer has the directive too.
import type { ManualChunkMeta } from 'rollup';
import ts from '#typescript';

/** At the start of a line, these tokens join it to a line that has no semicolon. */
const CONTINUES_EXPRESSION = /^([.([`,?*/%<>=&|^]|[+-]$|!=|in$|instanceof$)/;

/** Those that the output does not set for itself. */
export function isForOtherTools(directive: string): boolean {
  return directive !== 'use strict' && directive !== 'use asm';
}

/** Reads only as far as the module's first statement that is not a directive. */
export function directivesOf(code: string): string[] {
  const { SyntaxKind } = ts;
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, code);
  const directives: string[] = [];
  for (let token = scanner.scan(); token === SyntaxKind.StringLiteral;) {
    const text = scanner.getTokenText().slice(1, -1);
    token = scanner.scan();
    const continues = !scanner.hasPrecedingLineBreak() || CONTINUES_EXPRESSION.test(scanner.getTokenText());
    if (token === SyntaxKind.SemicolonToken) token = scanner.scan();
    else if (token !== SyntaxKind.EndOfFileToken && continues) break;
    directives.push(text);
  }
  return directives.filter(isForOtherTools);
}

/**
 * The first module of each module's chunk, or nothing if no directive needs a chunk. A module that two chunks import
 * starts one too, so that chunks form no cycle that the modules did not.
 */
export function chunksByDirective(
  { getModuleIds, getModuleInfo }: ManualChunkMeta,
  directives: ReadonlyMap<string, readonly string[]>,
): Map<string, string> | undefined {
  if (directives.size === 0) return undefined;
  const isStart = (id: string): boolean => getModuleInfo(id)!.isEntry || getModuleInfo(id)!.dynamicImporters.length > 0;
  const [importersLast, seen] = [[] as string[], new Set<string>()];
  const visit = (id: string): void => {
    if (seen.has(id) || getModuleInfo(id)!.isExternal) return;
    seen.add(id);
    getModuleInfo(id)!.importedIds.forEach(visit);
    importersLast.push(id);
  };
  [...getModuleIds()].sort().filter(isStart).forEach(visit);

  const [firstOf, inherited] = [new Map<string, string>(), new Map<string, readonly string[]>()];
  let hasBoundary = false;
  for (const id of importersLast.reverse()) {
    const { importers, isIncluded } = getModuleInfo(id)!;
    const own = directives.get(id) ?? [];
    const above = importers.flatMap((importer) => (inherited.has(importer) ? [inherited.get(importer)!] : []));
    const isBoundary = above.some((theirs) => own.some((directive) => !theirs.includes(directive)));
    const homes = new Set(importers.map((importer) => firstOf.get(importer)));
    hasBoundary ||= isBoundary && isIncluded !== false;
    firstOf.set(id, (!isBoundary && !isStart(id) && homes.size === 1 && [...homes][0]) || id);
    inherited.set(id, [...own, ...(above[0] ?? []).filter((each) => above.every((theirs) => theirs.includes(each)))]);
  }
  return hasBoundary ? new Map([...firstOf].filter(([, first]) => !getModuleInfo(first)!.isEntry)) : undefined;
}
