// Closure keeps or renames a name everywhere at once. So a hidden member whose name must stay elsewhere gets a spelling
// of its own:
//
//   this.value = event.value      →      this.value$ = event.value
//
// JavaScript that joins the compile may import any module. A member that such an import shows keeps its spelling.
import ts from '#typescript';
import { reachableFrom } from '../surface/reachable.js';
import { builtinProperties } from '../jsdoc/builtin-externs.js';
import { unusedName } from '../jsdoc/identifiers.js';
import type { Renamed } from '../names/verdict.js';
import type { Verdicts } from '../names/verdicts.js';
import type { Project } from '../project/project.js';
import { exportedValueOf } from '../surface/exports.js';
import type { JoinedScript } from './modules/joined-scripts.js';

export interface Spellings {
  /** The verdicts, with only the properties that get a spelling of their own. */
  respelled: Verdicts;
  of(property: Renamed): string;
  /** The spellings that Closure may rename, with the properties that have each. */
  free: Map<string, Renamed[]>;
}

/** The members that a name may stand for, or nothing if it is not written as a member's name. */
function membersAt(checker: ts.TypeChecker, name: ts.Node, text: string): ts.Declaration[] | undefined {
  const { parent } = name;
  const within = (type: ts.Type | undefined): ts.Declaration[] =>
    (type?.isUnion() ? type.types : type ? [type] : []).flatMap((part) => part.getProperty(text)?.declarations ?? []);
  if (ts.isBindingElement(parent)) {
    const isKey = ts.isObjectBindingPattern(parent.parent) && (parent.propertyName ?? parent.name) === name;
    return isKey ? within(checker.getTypeAtLocation(parent.parent)) : undefined;
  }
  if ((parent as ts.NamedDeclaration).name !== name) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return checker.getSymbolAtLocation(name)?.declarations ?? [];
  if (ts.isObjectLiteralExpression(parent.parent))
    return [parent as ts.Declaration, ...within(checker.getContextualType(parent.parent))];
  if (!ts.isClassElement(parent) && !ts.isParameterPropertyDeclaration(parent, parent.parent)) return undefined;
  const bases = ts.findAncestor(parent, ts.isClassLike)?.heritageClauses?.flatMap(({ types }) => types) ?? [];
  return [parent, ...bases.flatMap((base) => within(checker.getTypeAtLocation(base)))];
}

/** Enum members, the members of namespaces and exports are declared by code that `respell` does not see. */
function isMember(node: ts.Declaration): boolean {
  return ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node) || ts.isParameter(node);
}

/** Closure's pass for AngularJS reads the names of these parameters. */
function isInjected(node: ts.Declaration): boolean {
  const owners = ts.isParameter(node) ? [node.parent, node.parent.parent] : [];
  return owners.some((owner) => ts.getJSDocTags(owner).some(({ tagName }) => tagName.text === 'ngInject'));
}

/** Of the properties with these names, those that no importer can see and whose every use can be respelled. */
function respellable(
  { program, checker, sources }: Project,
  { renamedAt }: Verdicts,
  names: Set<string>,
): Set<Renamed> {
  const modules = [...sources].flatMap((file) => checker.getSymbolAtLocation(file) ?? []);
  const roots = modules.map((module) => exportedValueOf(checker, module));
  const fixed = new Set(reachableFrom(program, roots).members);
  const membersOf = new Map<Renamed, Set<ts.Declaration>>();
  const refused = new Set<Renamed>();
  for (const [node, property] of renamedAt) {
    if (!names.has(property.name)) continue;
    const members = ts.isIdentifier(node) ? membersAt(checker, node, node.text) : undefined;
    if (!members?.every(isMember) || members.some(isInjected)) refused.add(property);
    if (!membersOf.has(property)) membersOf.set(property, new Set());
    members?.forEach((member) => membersOf.get(property)!.add(member));
  }
  // The analysis may leave out code that the entries never run, but that an importer can.
  const visit = (node: ts.Node): void => {
    if (ts.isIdentifier(node) && names.has(node.text) && !renamedAt.has(node) && !ts.isClassElement(node.parent))
      membersAt(checker, node, node.text)?.forEach((member) => fixed.add(member));
    if (!ts.isPartOfTypeNode(node) || ts.isExpressionWithTypeArguments(node)) ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  const isFree = ([property, members]: [Renamed, Set<ts.Declaration>]): boolean =>
    !refused.has(property) && ![...members].some((member) => fixed.has(member));
  return new Set([...membersOf].filter(isFree).map(([property]) => property));
}

export function chooseSpellings(
  project: Project,
  verdicts: Verdicts,
  scripts: readonly JoinedScript[],
  publicNames: ReadonlySet<string>,
): Spellings {
  const { renamed, renamedAt, rename } = verdicts;
  const staysElsewhere = (name: string): boolean =>
    !rename.has(name) || publicNames.has(name) || builtinProperties().has(name);
  // Plain JavaScript is copied as it is written, so it must find each name that it mentions.
  const mentioned = new Set(scripts.flatMap(({ words }) => [...words]));
  const contested = renamed.map(({ name }) => name).filter((name) => staysElsewhere(name) && !mentioned.has(name));
  const own = respellable(project, verdicts, new Set(contested));

  const texts = [...project.sources, ...scripts.map(({ source }) => source)].map(({ text }) => text);
  const taken = new Set(
    texts.flatMap((text) => text.match(/[\p{ID_Continue}$]+/gu)?.filter((word) => word.includes('$')) ?? []),
  );
  const of = (property: Renamed): string =>
    own.has(property) ? unusedName(`${property.name}$`, (name) => taken.has(name)) : property.name;

  const free = new Map<string, Renamed[]>();
  const kept = new Set(scripts.flatMap(({ words, isForClosure }) => (isForClosure ? [] : [...words])));
  for (const property of renamed) {
    if (!own.has(property) && (staysElsewhere(property.name) || kept.has(property.name))) continue;
    free.set(of(property), [...(free.get(of(property)) ?? []), property]);
  }
  const respelled = { ...verdicts, renamedAt: new Map([...renamedAt].filter(([, property]) => own.has(property))) };
  return { respelled, of, free };
}
