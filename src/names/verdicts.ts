// Verdicts at the nodes of the TypeScript sources, for `annotate`, `names`, `externs` and `closurize/plugin`.
import type * as estree from 'estree';
import ts from '#typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { TextFacts } from '../flow/findings.js';
import { isLoweredName, propertyNamesIn } from '../flow/language/vocabulary.js';
import { FUNCTIONS, isType, type Node } from '../syntax/tree.js';
import type { Project } from '../project/project.js';
import { nodeAt } from '../surface/positions.js';
import { findDoubts } from './doubts.js';
import { functionNamesToKeep } from './function-names.js';
import { functionFactsFromText } from './functions/facts.js';
import { locator, type Locate } from './origins.js';
import { arityOf } from './rewrite.js';
import { judgeSources, type Preferences } from './sources/judge.js';
import { findSpellings } from './spellings.js';
import { emitUnlinked, type Unlinked } from './unlinked.js';
import type { Renamed } from './verdict.js';

export interface Verdicts {
  /** For tools with one list of names: those that are kept anywhere, and those that are renamed everywhere. */
  keep: ReadonlySet<string>;
  rename: ReadonlySet<string>;
  /** The names that are kept only because TypeScript writes them as strings for an old target. */
  lowered: ReadonlySet<string>;
  renamed: Renamed[];
  renamedAt: ReadonlyMap<ts.Node, Renamed>;
  functionNames: ReadonlyMap<ts.Node, string>;
  /** Whether the program reads a function's `length`, whether other code can, or neither. */
  arityOf(node: ts.Node): 'read' | 'visible' | 'unseen';
  warnings: Diagnostic[];
}

/** The function or class of the sources that a node was emitted from. */
function declarationFinder(project: Project, locate: Locate): (node: Node) => ts.Node | undefined {
  return (node) => {
    const isFunction = isType(node, FUNCTIONS);
    const span = locate((isFunction ? node.params[0] : (node as estree.Class).id) ?? node);
    const file = span && project.program.getSourceFile(span.file);
    const token = file && nodeAt(file, file.getPositionOfLineAndCharacter(span.line - 1, 0) + span.column - 1);
    return ts.findAncestor(token, (each) =>
      isFunction ? ts.isFunctionLike(each) && 'body' in each && !!each.body : ts.isClassLike(each),
    );
  };
}

function arityIn(
  findings: TextFacts,
  { modules }: Unlinked,
  declarationOf: (node: Node) => ts.Node | undefined,
): Verdicts['arityOf'] {
  let known: Map<ts.Node | undefined, ReturnType<typeof arityOf>> | undefined;
  const find = (): NonNullable<typeof known> => {
    const all = modules.flatMap(({ tree }) => tree.all(...FUNCTIONS)).filter(({ params }) => params.length);
    // Lowering can make several functions of one, and then the most that is seen of any counts.
    return new Map(
      (['unseen', 'visible', 'read'] as const).flatMap((arity) =>
        all.filter((node) => arityOf(findings, node) === arity).map((node) => [declarationOf(node), arity] as const),
      ),
    );
  };
  return (node) => (known ??= find()).get(node) ?? 'visible';
}

export function decideNames(project: Project, preferences: Preferences = {}): Verdicts {
  const { level, keepNames } = project.options;
  const judgement = judgeSources(project, preferences);
  const spellings = findSpellings(project);
  const unlinked = emitUnlinked(project, spellings);
  const { modules, written, prefix } = unlinked;
  const trees = modules.map(({ tree }) => tree);

  // Another tool finds a name only where the sources write it, and TypeScript writes some itself, or as strings.
  const strings = trees
    .flatMap((tree) => tree.all('Literal'))
    .filter((node) => typeof node.value === 'string' && isLoweredName(node));
  const asStrings = new Set(strings.map(({ value }) => value as string));
  const byCompiler = new Set(trees.flatMap(propertyNamesIn).flatMap((site) => (written.has(site) ? [] : site.name)));
  const isFound = ({ name }: Renamed): boolean => !asStrings.has(name) && !byCompiler.has(name);
  const judged = judgement.verdicts.flatMap(({ renamed }) => renamed ?? []);
  const renamedAt = new Map([...judgement.renamedAt].filter(([, property]) => isFound(property)));
  const isEverywhere = (name: string): boolean =>
    !!spellings.identifiers.get(name)?.every((node) => renamedAt.has(node));
  const rename = new Set(judged.map(({ name }) => name).filter(isEverywhere));

  const entries = new Set(project.entries.map(({ file }) => file));
  const facts = functionFactsFromText(
    modules.map((module) => ({ ...module, usedBy: entries.has(module.file) ? 'consumers' : undefined })),
    (specifier, importer) => project.resolveSource(specifier, importer)?.fileName,
  );
  const locate = locator(modules);
  const declarationOf = declarationFinder(project, locate);
  const policy = { keeps: keepNames ? 'all' : 'shown', originalName: ({ name }: { name: string }) => name } as const;
  const functionNames = trees
    .flatMap((tree) => [...functionNamesToKeep(tree, facts, policy, prefix)])
    .flatMap(([node, name]) => {
      const declaration = declarationOf(node);
      return declaration ? [[declaration, name] as const] : [];
    });
  return {
    keep: new Set([...spellings.identifiers.keys(), ...byCompiler].filter((name) => !rename.has(name))),
    rename,
    lowered: new Set(judged.map(({ name }) => name).filter((name) => asStrings.has(name))),
    renamed: judged.filter(isFound),
    renamedAt,
    functionNames: new Map(functionNames.reverse()),
    arityOf: arityIn(facts, unlinked, declarationOf),
    warnings: level === 'whitespace' ? [] : findDoubts(facts, locate),
  };
}
