// The member names that the language, the platform and the dependencies declare.
import ts from '#typescript';
import type { Project } from '../../project/project.js';
import type { Holders } from './holders.js';

export class ForeignNames {
  /** The first declaration of each. */
  readonly all = new Map<string, ts.Node>();
  readonly ofContainers = new Set<string>();

  constructor({ program, sources }: Project, { kinds }: Holders) {
    const add = (name: ts.Node | undefined): void => {
      const text = name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) && name.text;
      if (text && !this.all.has(text)) this.all.set(text, name);
    };
    const visit = (node: ts.Node): void => {
      if (ts.isClassElement(node) || ts.isTypeElement(node) || ts.isObjectLiteralElement(node)) add(node.name);
      else if (ts.isPropertyAccessExpression(node)) add(node.name);
      else if (ts.isInterfaceDeclaration(node) && kinds.isOfContainer(node))
        for (const { name } of node.members) if (name && ts.isIdentifier(name)) this.ofContainers.add(name.text);
      ts.forEachChild(node, visit);
    };
    for (const file of program.getSourceFiles()) if (!sources.has(file) || file.fileName.endsWith('.json')) visit(file);
  }
}
