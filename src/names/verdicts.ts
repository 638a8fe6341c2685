// Verdicts at the nodes of the TypeScript sources, for `annotate`, `names`, `externs` and `closurize/plugin`.
import ts from '#typescript';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import { analyse, type Module } from '../flow/analyse.js';
import type { Findings } from '../flow/findings.js';
import { FUNCTIONS, isType, type Node } from '../link/tree.js';
import type { Project } from '../project/project.js';
import { nodeAt } from '../surface/positions.js';
import { findDoubts } from './doubts.js';
import { functionNamesToKeep } from './function-names.js';
import { functionFactsFromText } from './functions/facts.js';
import { judge, type Renamed } from './judge.js';
import { privateMembersTest } from './levels.js';
import { locator, type Locate } from './origins.js';
import { projectFacts } from './project-facts.js';
import { arityOf } from './rewrite.js';
import type { KeepRule } from './rule.js';
import { findSpellings } from './spellings.js';
import { emitUnlinked, type Unlinked } from './unlinked.js';
import { isInReadSource } from './unreachable.js';

export type { Renamed };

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

export interface Preferences {
  /** Whether the names in code that cannot run may be left out of `keep`. */
  skipsUnused?: boolean;
  privateOnly?: boolean;
  keepTags?: readonly string[];
}

const BY_COMPILER = 'TypeScript writes this name itself';

function modulesOf(project: Project, { modules }: Unlinked): Module[] {
  const entries = new Set(project.entries.map(({ file }) => file));
  const loadedUnseen = new Set(
    [...project.hiddenImports].flatMap(([importer, specifiers]) =>
      specifiers.map((each) => project.resolveSource(each, importer)),
    ),
  );
  return modules.map(({ file, fileName, tree }) => ({
    fileName,
    tree,
    isScript: !ts.isExternalModule(file),
    assignsExports: file.statements.some((statement) => ts.isExportAssignment(statement) && statement.isExportEquals),
    usedBy: loadedUnseen.has(file) ? 'unknown code' : entries.has(file) ? 'consumers' : undefined,
    entry: file,
  }));
}

/** The function or class of the sources that a node was emitted from. */
function declarationFinder(
  project: Project,
  classes: ReadonlyMap<Node, ts.Node>,
  locate: Locate,
): (node: Node) => ts.Node | undefined {
  return (node) => {
    if (!isType(node, FUNCTIONS)) return classes.get(node);
    const span = locate(node.params[0] ?? node);
    const file = span && project.program.getSourceFile(span.file);
    const token = file && nodeAt(file, file.getPositionOfLineAndCharacter(span.line - 1, 0) + span.column - 1);
    return ts.findAncestor(token, (each) => ts.isFunctionLike(each) && 'body' in each && !!each.body);
  };
}

function arityIn(
  findings: Findings,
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
  const { skipsUnused = false, privateOnly = level === 'simple', keepTags } = preferences;
  const spellings = findSpellings(project);
  const unlinked = emitUnlinked(project, spellings);
  const { prefix, written } = unlinked;
  const trees = unlinked.modules.map(({ tree }) => tree);
  const facts = projectFacts(project, { ...unlinked, trees, inPlainJavaScript: () => false }, keepTags);
  const { classes, surface } = facts.declarations;
  const findings = analyse({
    factsFromText: functionFactsFromText,
    ...facts,
    modules: modulesOf(project, unlinked).map((module) => ({ ...module, hiddenNames: facts.hiddenNames })),
    resolve: (specifier, importer) => project.resolveSource(specifier, importer)?.fileName,
    markerPrefix: prefix,
  });

  const isWrittenByCompiler: KeepRule = ({ sites }) => {
    const node = sites.find((site) => !written.has(site));
    return node && { rule: 'data', node, text: BY_COMPILER };
  };
  const judgement = judge(findings, trees, {
    rules: [isWrittenByCompiler],
    isAllowed: level === 'whitespace' ? () => false : privateOnly ? privateMembersTest(classes) : () => true,
    isPublicName: (name) => surface.names.has(name),
    isUntouchable: (site) => isInReadSource(findings, site),
  });
  const renamedAt = new Map<ts.Node, Renamed>();
  for (const [site, property] of judgement.renamedAt)
    if (written.has(site)) renamedAt.set(written.get(site)!, property);
  const isEverywhere = (name: string): boolean =>
    skipsUnused || !!spellings.identifiers.get(name)?.every((node) => renamedAt.has(node));
  const rename = new Set(
    judgement.renamed.map(({ name }) => name).filter((name) => !judgement.kept.has(name) && isEverywhere(name)),
  );

  const locate = locator(unlinked.modules);
  const declarationOf = declarationFinder(project, classes, locate);
  const policy = { keeps: keepNames ? 'all' : 'shown', originalName: ({ name }: { name: string }) => name } as const;
  const functionNames = trees
    .flatMap((tree) => [...functionNamesToKeep(tree, findings, policy)])
    .flatMap(([node, name]) => {
      const declaration = declarationOf(node);
      return declaration && isType(node, FUNCTIONS) === !ts.isClassLike(declaration)
        ? [[declaration, name] as const]
        : [];
    });
  return {
    keep: new Set(
      [...(skipsUnused ? [] : spellings.identifiers.keys()), ...judgement.kept].filter((name) => !rename.has(name)),
    ),
    rename,
    lowered: new Set(
      judgement.all.flatMap(({ group, causes }) =>
        causes.length === 1 && causes[0]!.text === BY_COMPILER && group.sites.some(({ type }) => type === 'Literal')
          ? group.name
          : [],
      ),
    ),
    renamed: judgement.renamed,
    renamedAt,
    functionNames: new Map(functionNames.reverse()),
    arityOf: arityIn(findings, unlinked, declarationOf),
    warnings: level === 'whitespace' ? [] : findDoubts(findings, locate),
  };
}
