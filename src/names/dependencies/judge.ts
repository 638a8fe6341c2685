// The judge by name, for bundled JavaScript. It has no types, so only its methods are judged, and all the uses of a
// name together:
//
//   class Grid { redraw() {} toSvg() {} }   grid.redraw()      →      class Grid { redraw$cz0() {} }   grid.redraw$cz0()
import type * as estree from 'estree';
import { cached } from '../../cached.js';
import { Edits, type Mapped } from '../../syntax/edits.js';
import { isCallee, parentOf, Tree, type Node } from '../../syntax/tree.js';
import { functionFactsFromText } from '../functions/facts.js';
import { Graph } from '../functions/graph.js';
import { hostNames } from '../host-names.js';
import { locator, rootOf, type Locate } from '../origins.js';
import { placeholderOf, type Cause, type Renamed, type Verdict } from '../verdict.js';
import { Bundled, type OwnedChunk, type Resolve } from './bundled.js';
import { Guards, type Guard } from './guards.js';
import { Liveness } from './liveness.js';
import { findMembers, LISTINGS, type Definition, type Member } from './members.js';
import { guardOutside } from './outside.js';
import { firstFrom, type Owner } from './owners.js';
import { guardProxies } from './proxies.js';
import { guardReflection } from './reflection.js';
import { findSpellings } from './texts.js';

export interface DependencySettings {
  resolve: Resolve;
  markerPrefix: string;
  /** Why the user, a page or the public declarations want a name kept. */
  requested(name: string): Cause | undefined;
  keepPackages: readonly string[];
  /** How many properties earlier judges have renamed. */
  firstIndex: number;
}

export interface DependencyJudgement {
  verdicts: Verdict[];
  /** Removes what nothing reaches, and writes the placeholders. The chunks may come with or without maps. */
  apply<Chunk extends Mapped>(chunks: readonly Chunk[]): Chunk[];
  /** The trees of the chunks that `apply` gives, and the owner of a node in one of them. */
  trees: Tree[];
  ownerOf(node: Node): Owner | undefined;
  /** Places a node of those trees or of the given ones, through the maps of the given chunks. */
  locatorFor(mapped: readonly Mapped[]): Locate;
}

interface Change {
  start: number;
  end: number;
  text: string;
}

const IN_PACKAGE = 'only a change to that package can free them';
const WAY_OUT = 'call the method by its name, or hand over a function that does';

function cut(node: Node): Change {
  const { start, end } = node;
  const parent = parentOf(node);
  if (parent.type !== 'ObjectExpression')
    return { start, end, text: /(Definition|Declaration)$/.test(node.type) ? ';' : ' 0' };
  const next = parent.properties[parent.properties.indexOf(node as never) + 1];
  return { start, end: next?.start ?? parent.end - 1, text: '' };
}

/** From an offset in the changed text to the one in the original. */
function offsetsBefore(changes: readonly Change[]): (offset: number) => number {
  let shift = 0;
  const ends = changes.map(({ start, end, text }) => end + (shift += text.length - (end - start)));
  return (offset) => {
    const at = firstFrom(ends, offset + 1) - 1;
    return at < 0 ? offset : offset - ends[at]! + changes[at]!.end;
  };
}

/** The reason, if any, for which a name stays whether its uses can run or not. */
function causeFinder(bundled: Bundled, settings: DependencySettings): (member: Member) => Cause | undefined {
  const guards = new Guards(bundled);
  guardOutside(bundled, guards);
  guardProxies(bundled, guards);
  const graph = new Graph(bundled.chunks, bundled.resolve);
  guardReflection(bundled, guards, graph);
  const { functions } = functionFactsFromText(bundled.chunks, bundled.resolve, graph);
  const hasNameRead = ({ node }: Definition): boolean => {
    const facts = functions.get((node as estree.Property).value);
    return !!(facts?.isNameRead || facts?.mayHaveNameRead);
  };
  const hosts = hostNames();
  const ofGuards = new Map<Guard, Cause>();
  return ({ name, sites, definitions }) => {
    if (hosts.members.has(name) || (bundled.isForNode && hosts.nodeMembers.has(name)))
      return { rule: 'foreign', text: 'the language or the platform has a member of this name' };
    const requested = settings.requested(name);
    if (requested) return requested;
    const easiest = LISTINGS.findLast((listing) => [...definitions.values()].some((each) => each.listing === listing))!;
    for (const site of sites) {
      const owner = bundled.ownerOf(site);
      if (!owner?.package) return { rule: 'foreign', node: site, text: "your own code uses this name of a package's" };
      if (settings.keepPackages.includes(owner.package))
        return { rule: 'requested', node: site, text: `it is used in ${owner.package}, a package that you keep` };
      const definition = definitions.get(site);
      const guard = guards.overPackage(owner.package, easiest) ?? (definition && guards.overFamily(definition));
      if (!guard) continue;
      const remedy = bundled.packageOf(guard.node) ? IN_PACKAGE : WAY_OUT;
      return cached(ofGuards, guard, () => ({ rule: 'boundary', node: guard.node, text: guard.text, remedy }));
    }
    const read = sites.find((site) => !definitions.has(site) && !isCallee(parentOf(site)));
    if (!read || ![...definitions.values()].some(hasNameRead)) return undefined;
    return { rule: 'data', node: read, text: 'the `name` of this method may be read', remedy: IN_PACKAGE };
  };
}

function judge(bundled: Bundled, settings: DependencySettings): { verdicts: Verdict[]; changes: [Node, Change][] } {
  const members = findMembers(bundled);
  const methods = [...members.values()].filter(({ definitions }) => definitions.size);
  const causeOf = methods.length ? causeFinder(bundled, settings) : () => undefined;
  const causes = new Map(methods.map((member) => [member, causeOf(member)]));

  const spellings = findSpellings(bundled, members);
  const mayGo = (node: Node): boolean => {
    const name = bundled.packageOf(node);
    return name !== undefined && !settings.keepPackages.includes(name);
  };
  const liveness = new Liveness(
    bundled,
    methods.filter((member) => !causes.get(member)),
    spellings,
    mayGo,
  );
  const doubts = methods.flatMap((member) =>
    member.doubts.map((node) => ({ member, node, text: 'the name may be that of data here' })),
  );
  for (const { member, node, text } of [...spellings, ...doubts])
    if (!causes.get(member) && liveness.isLive(node))
      causes.set(member, { rule: 'data', node, text, remedy: bundled.packageOf(node) && IN_PACKAGE });

  const changes = liveness.dead.map((node): [Node, Change] => [node, cut(node)]);
  let index = settings.firstIndex;
  const verdicts = methods.map((member): Verdict => {
    const [{ name, sites, definitions }, cause] = [member, causes.get(member)];
    if (cause) return { name, sites, isDefined: true, causes: [cause], hasFurtherCauses: false };
    const isPinned = [...definitions.values()].some(({ listing }) => listing !== 'hidden');
    // Data with short keys may be copied onto the object, so the new name starts with `$`.
    const renamed: Renamed = { name, index: index++, id: '', exposure: 'extendable', isPinned };
    for (const site of sites.filter((each) => liveness.isLive(each))) {
      const value = (parentOf(site) as estree.Property).shorthand ? `:${name}` : '';
      changes.push([
        site,
        { start: site.start, end: site.end, text: placeholderOf(renamed, settings.markerPrefix) + value },
      ]);
    }
    return { name, sites, isDefined: true, causes: [], renamed };
  });
  return { verdicts, changes };
}

export function judgeDependencies(chunks: readonly OwnedChunk[], settings: DependencySettings): DependencyJudgement {
  const bundled =
    chunks.some(({ hasPackages }) => hasPackages) && new Bundled(chunks, settings.resolve, settings.markerPrefix);
  const { verdicts, changes } = bundled ? judge(bundled, settings) : { verdicts: [], changes: [] };
  const results = chunks.map(({ tree, ownerAt }) => {
    const own = changes.flatMap(([node, change]) => (rootOf(node) === tree.root ? change : []));
    const edits = new Edits(tree);
    for (const change of own.sort((a, b) => a.start - b.start)) edits.replace(change, change.text);
    const before = offsetsBefore(own);
    return {
      edits: own.length ? edits : undefined,
      tree: own.length ? new Tree(edits.text.toString()) : tree,
      ownerAt: ({ start, end }: Node) => ownerAt({ start: before(start), end: before(end) }),
    };
  });
  const apply: DependencyJudgement['apply'] = (given) =>
    given.map((chunk, at) => ({ ...chunk, ...results[at]!.edits?.after(chunk) }));
  return {
    verdicts,
    apply,
    locatorFor: (mapped) =>
      locator([
        ...apply(mapped).map(({ maps }, at) => ({ ...chunks[at]!, maps, tree: results[at]!.tree })),
        ...mapped.map(({ maps }, at) => ({ ...chunks[at]!, maps })),
      ]),
    trees: results.map(({ tree }) => tree),
    ownerOf: (node) => results.find(({ tree }) => tree.root === rootOf(node))!.ownerAt(node),
  };
}
