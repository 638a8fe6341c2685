// Writes the verdicts by name into the sources as they are emitted:
//
//   class A { private spare() {} private n = 1; }      →      class A { n$cz0 = 1; }
//   namespace N { export const k = 1; }                →      N.k$cz1 = 1;
import ts from '#typescript';
import { respell } from './respell.js';
import { bottomUp, inPlaceOf } from './rewrite.js';

const { factory } = ts;

export interface Placeholders {
  /** By identifier. */
  at: ReadonlyMap<ts.Node, { spelling: string }>;
  /** By name, for the exports of namespaces, which TypeScript turns into properties as it prints. */
  inNamespaces: ReadonlyMap<string, string>;
  /** The members that nothing reads. */
  unused: ReadonlySet<ts.Node>;
}

export function writePlaceholders(
  checker: ts.TypeChecker,
  { at, unused }: Placeholders,
): ts.TransformerFactory<ts.SourceFile>[] {
  return [
    ...(unused.size ? [bottomUp((node, original) => (unused.has(original) ? [] : node))] : []),
    respell(checker, { renamedAt: at }, ({ spelling }) => spelling),
  ];
}

/** Runs after TypeScript's own transformers. */
export function writeNamespacePlaceholders({ inNamespaces }: Placeholders): ts.TransformerFactory<ts.SourceFile> {
  return (context) => {
    if (!inNamespaces.size) return (file) => file;
    const earlier = context.onSubstituteNode;
    context.enableSubstitution(ts.SyntaxKind.PropertyAccessExpression);
    context.onSubstituteNode = (hint, given) => {
      const node = earlier(hint, given);
      const spelling = ts.isPropertyAccessExpression(node) && inNamespaces.get(node.name.text);
      return spelling ? inPlaceOf(factory.createPropertyAccessExpression(node.expression, spelling), node) : node;
    };
    return (file) => file;
  };
}
