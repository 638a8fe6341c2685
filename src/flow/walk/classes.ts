import ts from '#typescript';
import { forwarder, invoke, replacementsOf, type Call } from '../calls.js';
import { Cell } from '../cell.js';
import { derive } from '../items.js';
import { protocolUse } from '../member.js';
import { read } from '../properties.js';
import { give, Reach, reachInto } from '../reach.js';
import type { Shape } from '../shape.js';
import { keyOfName, writeKey, type Key } from './accesses.js';
import { decorateClass, decorateMember } from './decorators.js';
import { evaluate } from './expressions.js';
import { variable, type Frame } from './frame.js';
import { walkFunction } from './functions.js';
import { declare, declareMethod, type Declared } from './members.js';
import { walkStatement } from './statements.js';

/** What a member overrides or implements, which must be spelled as it is. */
function inheritedMembers(
  { heap }: Frame,
  node: ts.ClassLikeDeclaration,
): (name: string, isStatic: boolean) => ts.Declaration[] {
  const { checker } = heap;
  const clauses = node.heritageClauses ?? [];
  const instanceTypes = clauses.flatMap((clause) => clause.types.map((type) => checker.getTypeAtLocation(type)));
  const base = clauses.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return (name, isStatic) => {
    const types = isStatic ? (base ? [checker.getTypeAtLocation(base.expression)] : []) : instanceTypes;
    return types.flatMap((type) => type.getProperties().find((member) => member.name === name)?.declarations ?? []);
  };
}

function link(holder: Shape, name: 'constructor' | 'prototype', value: Shape, node: ts.Node): void {
  declare(
    { owner: holder, key: { use: protocolUse(name, node) }, node, isCertain: true, isEnumerable: false },
    value.cell,
  );
}

function extend(
  frame: Frame,
  node: ts.ClassLikeDeclaration,
  constructor: Shape,
): Pick<Frame, 'superClass' | 'superHome'> {
  const { heap } = frame;
  const instance = constructor.instance!;
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  if (!clause) return { superClass: heap.nothing, superHome: heap.native('Object.prototype').cell };
  const superClass = evaluate(frame, clause.expression);
  const superHome = read(superClass, protocolUse('prototype', clause));
  superHome.each((base) => instance.inherit(base));
  superClass.each((base) => {
    constructor.inherit(base);
    if (base.kind !== 'outside') return;
    instance.inherit(base);
    const file = heap.checker.getSymbolAtLocation(clause.expression)?.valueDeclaration?.getSourceFile();
    // The platform calls only what its class declares.
    const isPlatform = !!file && heap.project.program.isSourceFileDefaultLibrary(file);
    give(instance.selves, isPlatform ? Reach.typed : reachInto(base), {
      node: clause,
      text: 'its class extends one from outside the build',
    });
  });
  return {
    superClass,
    superHome: heap.union(
      superHome,
      derive(superClass, 'outside', (base, result) => base.kind === 'outside' && result.add(base)),
    ),
  };
}

export function walkClass(outer: Frame, node: ts.ClassLikeDeclaration): Cell {
  const { heap } = outer;
  const constructor = heap.object(node, 'Function');
  const instance = (constructor.instance = heap.object(node));
  heap.constructorsOf(node).add(constructor);
  link(constructor, 'prototype', instance, node);
  link(instance, 'constructor', constructor, node);

  const { superClass, superHome } = extend(outer, node, constructor);
  const returned = new Cell(heap);
  const selfOf = (shape: Shape): Cell => {
    const self = new Cell(heap);
    shape.selves.flowTo(self);
    return self;
  };
  const frames = {
    instance: { ...outer, self: selfOf(instance), superClass, superHome, newTarget: constructor.selves, returned },
    static: { ...outer, self: selfOf(constructor), superHome: superClass },
  };
  const inherited = inheritedMembers(outer, node);
  const declared = (member: ts.ClassElement | ts.ParameterDeclaration, isStatic: boolean): Declared => {
    const name = member.name as ts.PropertyName;
    const key: Key = keyOfName(outer, name, () => undefined);
    if ('use' in key && !ts.isPrivateIdentifier(name)) {
      const own = ts.isParameter(member)
        ? [member]
        : (heap.checker.getSymbolAtLocation(name)?.declarations ?? [member]);
      key.use.declarations = [...own, ...inherited(key.use.name, isStatic)];
      if (key.use.site) key.use.site.declarations = key.use.declarations;
    }
    const isField =
      ts.isParameter(member) || (ts.isPropertyDeclaration(member) && !ts.isAutoAccessorPropertyDeclaration(member));
    const isCertain =
      ts.isMethodDeclaration(member) &&
      !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Abstract) &&
      !member.questionToken;
    return { owner: isStatic ? constructor : instance, key, node: member, isCertain, isEnumerable: isField };
  };

  const replacements = replacementsOf(frames.instance.self);
  replacements.flowTo(frames.instance.self);
  replacements.flowTo(returned);
  const declareField = (field: Declared, value: Cell): void => {
    declare(field, value);
    if (field.owner === instance && superClass !== heap.nothing) writeKey(replacements, field.key, value, field.node);
  };

  let construct: ((made: Call) => void) | undefined;
  for (const member of node.members) {
    const isStatic =
      ts.isClassStaticBlockDeclaration(member) || !!(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
    const frame = isStatic ? frames.static : frames.instance;
    if (ts.isClassStaticBlockDeclaration(member)) {
      walkStatement(frame, member.body);
    } else if (ts.isConstructorDeclaration(member) && member.body) {
      const parameters = walkFunction(frame, member);
      [construct, constructor.parameters] = [parameters.receive, parameters.declarations];
      for (const parameter of parameters.declarations.filter((each) =>
        ts.isParameterPropertyDeclaration(each, member),
      )) {
        const property = declared(parameter, false);
        declareField(property, variable(frame, parameter));
        decorateMember(outer, property, constructor, parameter);
      }
      for (const parameter of parameters.declarations.filter(
        (each) => !ts.isParameterPropertyDeclaration(each, member),
      ))
        decorateClass(outer, parameter, constructor);
    } else if (ts.isPropertyDeclaration(member)) {
      const property = declared(member, isStatic);
      declareField(property, member.initializer ? evaluate(frame, member.initializer) : heap.nothing);
      decorateMember(outer, property, constructor, member);
    } else if (ts.isMethodDeclaration(member) || ts.isAccessor(member)) {
      const property = declared(member, isStatic);
      declareMethod(frame, property, member, frame.self);
      for (const decorated of [member, ...member.parameters]) decorateMember(outer, property, constructor, decorated);
    }
  }

  const inheritedConstructor = construct
    ? undefined
    : forwarder(node, superClass, [], { form: 'super', self: frames.instance.self });
  constructor.invoke = (made) => {
    if (inheritedConstructor) invoke(inheritedConstructor, { ...made, form: 'call' });
    else construct!(made);
    if (made.form !== 'super') made.result.add(instance);
    returned.flowTo(made.form === 'super' ? replacementsOf(made.self) : made.result);
  };
  return heap.union(constructor.cell, decorateClass(outer, node, constructor));
}
