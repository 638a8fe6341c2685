// What a type says about the objects that a value of it can be.
import ts from '#typescript';
import {
  classOrInterfaceOf,
  isCallable,
  isReference,
  isThisType,
  objectFlagsOf,
  operandsOf,
} from '../../surface/types.js';
import { cached } from '../../cached.js';

export type Kind =
  | { is: 'primitive' }
  /** It says nothing, as `any`, `unknown`, `object` and `Function` do, so the value itself must be followed. */
  | { is: 'open' }
  | { is: 'union' | 'intersection'; parts: readonly ts.Type[]; isStructural?: false }
  /** An array, a map, a promise or the like, which stands for what it holds. Any object can be a structural one. */
  | { is: 'container' | 'dictionary'; parts: readonly ts.Type[]; isStructural?: boolean }
  | { is: 'parameter' }
  /** Computed from type parameters, as `T[K]` is. */
  | { is: 'derived' }
  | { is: 'shape' };

const CONTAINER =
  /^(Readonly|Concat)?(Array|Map|Set|Weak(Map|Set|Ref)|FinalizationRegistry|(Array|Promise|Set)Like|Promise(FulfilledResult|WithResolvers)?|(Async)?(Iterable|Iterator|IterableIterator|IteratorObject|Generator)|(Array|Map|Set|String)Iterator|Iterator(Yield|Return)Result)(Constructor(Like)?)?$/;

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.ESSymbolLike |
  ts.TypeFlags.Undefined |
  ts.TypeFlags.Null |
  ts.TypeFlags.Index;

/** The default for what an iterator returns and is sent, which hardly any has. */
const UNSAID = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Void;

/** Types are nested this deep only where they expand without end, as `type List<T> = [T, List<T[]>]` does. */
export const DEEPEST_TYPE = 10;

export class Kinds {
  private readonly checker: ts.TypeChecker;
  private readonly kinds = new Map<ts.Type, Kind>();
  private readonly leaves = new Map<ts.Type, ts.Type[]>();

  constructor(private readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  of(type: ts.Type): Kind {
    return cached(this.kinds, type, () => this.classify(type));
  }

  /** Whether a declaration belongs to one of the language's containers, which only store and hand back. */
  isOfContainer(declaration: ts.Node): boolean {
    const owner = ts.findAncestor(
      declaration,
      (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    );
    return !!owner && CONTAINER.test(owner.name.text) && this.program.isSourceFileDefaultLibrary(owner.getSourceFile());
  }

  /** Whether a declaration belongs to `call`, `apply` or `bind`. */
  isOfFunction(declaration: ts.Node): boolean {
    const owner = ts.findAncestor(declaration, ts.isInterfaceDeclaration);
    const alias = ts.findAncestor(declaration, ts.isTypeAliasDeclaration);
    return /^((Callable|Newable)?Function|OmitThisParameter)$/.test((owner ?? alias)?.name.text ?? '');
  }

  /** The alternatives of a type that can be objects. */
  alternativesOf(type: ts.Type): ts.Type[] {
    const kind = this.of(type);
    if (kind.is === 'union') return kind.parts.flatMap((part) => this.alternativesOf(part));
    return kind.is === 'primitive' ? [] : [type];
  }

  /** The types in a type that an object with names can have, through any unions and containers. */
  leavesOf(root: ts.Type): ts.Type[] {
    return cached(this.leaves, root, () => {
      const [seen, leaves] = [new Set([root]), [] as ts.Type[]];
      let level = [root];
      for (let depth = 0; level.length && depth < 2 * DEEPEST_TYPE; depth++) {
        level = level.flatMap((type) => {
          const kind = this.of(type);
          if (kind.is === 'dictionary' || (kind.is === 'container' && kind.isStructural)) leaves.push(type);
          if ('parts' in kind) return kind.parts.filter((part) => !seen.has(part) && seen.add(part));
          // A `void` result may be any value, but a container of `void` has none.
          if (kind.is !== 'primitive' && (type === root || !(type.flags & ts.TypeFlags.Void))) leaves.push(type);
          return [];
        });
      }
      return leaves;
    });
  }

  /** The type parameters that a type stands for or is computed from. */
  parametersOf(type: ts.Type, depth = 0): ts.Type[] {
    const { is } = this.of(type);
    if (is !== 'derived' || depth > DEEPEST_TYPE) return is === 'parameter' ? [type] : [];
    return operandsOf(this.checker, type).flatMap((each) =>
      this.leavesOf(each).flatMap((leaf) => this.parametersOf(leaf, depth + 1)),
    );
  }

  hasOpenPart(type: ts.Type): boolean {
    return this.leavesOf(type).some((leaf) => this.of(leaf).is === 'open');
  }

  private classify(type: ts.Type): Kind {
    const { checker } = this;
    if (type.flags & PRIMITIVE) return { is: 'primitive' };
    if (type.isUnion()) return { is: 'union', parts: type.types };
    if (type.isIntersection()) {
      if (type.types.some(({ flags }) => flags & PRIMITIVE)) return { is: 'primitive' };
      // In `T & {}`, the second part only rules out `null`.
      const telling = type.types.filter((part) => this.of(part).is !== 'open' || part.getStringIndexType());
      return telling.length ? { is: 'intersection', parts: telling } : { is: 'open' };
    }
    if (isThisType(type)) return { is: 'union', parts: [checker.getDeclaredTypeOfSymbol(type.symbol)] };
    if (type.flags & ts.TypeFlags.TypeParameter) return { is: 'parameter' };
    if (type.flags & ts.TypeFlags.Substitution) return { is: 'union', parts: [(type as ts.SubstitutionType).baseType] };
    if (type.flags & ts.TypeFlags.Instantiable) return { is: 'derived' };
    return type.flags & ts.TypeFlags.Object ? this.classifyObject(type) : { is: 'open' };
  }

  private classifyObject(type: ts.Type): Kind {
    const { checker } = this;
    const [name, declaration] = [type.symbol?.name, type.symbol?.declarations?.[0]];
    if (isReference(type)) {
      const parts = checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0);
      if (checker.isTupleType(type)) return { is: 'container', parts };
      if (declaration && this.isOfContainer(declaration)) {
        const isIterator = /Itera|Generator/.test(name);
        const said = parts.filter(({ flags }, at) => !(isIterator && at && flags & UNSAID));
        return { is: 'container', parts: said, isStructural: isIterator || /Like$|^Readonly(Map|Set)/.test(name) };
      }
    }
    const isOfLibrary = declaration && this.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    if (isOfLibrary && /^(Object|(Callable|Newable)?Function|IArguments)$/.test(name)) return { is: 'open' };
    const declared = classOrInterfaceOf(type) ?? type;
    const isNominal = type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Module);
    if (isNominal || declared.getProperties().length || isCallable(declared)) return { is: 'shape' };

    const parts = checker.getIndexInfosOfType(type).map((info) => info.type);
    if (!parts.length) return { is: objectFlagsOf(type) & ts.ObjectFlags.Mapped ? 'derived' : 'open' };
    return parts.some(({ flags }) => flags & UNSAID) ? { is: 'open' } : { is: 'dictionary', parts };
  }
}
