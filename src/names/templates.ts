// A framework reads `<b data-bind="text: user.fullName">` at run time, so `user` and `fullName` must keep their
// names. Every word of a binding counts, in quotes too, since `optionsText: 'label'` names a property as well.
import path from 'node:path';
import ts from '#typescript';
import type { Span } from '../diagnostics/diagnostic.js';
import { spanAt, spanInText } from '../diagnostics/span.js';
import { isFile } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/read-text.js';
import { unaliased } from '../surface/exports.js';
import { findBindings, type Binding } from './templates/bindings.js';

export interface TemplateName {
  name: string;
  span: Span;
}

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** Each name once, with its offset in `text`. Escapes shift offsets, so a name is looked for from its binding on. */
function namesIn(bindings: readonly Binding[], text: string): Map<string, number> {
  const offsets = new Map<string, number>();
  for (const { code, offset } of bindings) {
    for (const { 0: name, index } of code.matchAll(WORD)) {
      if (offsets.has(name)) continue;
      const found = text.indexOf(name, offset + index);
      offsets.set(name, found < 0 ? offset : found);
    }
  }
  return offsets;
}

function namesInFile(file: string): TemplateName[] {
  const html = readText(file);
  const names = namesIn(findBindings(html), html);
  return [...names].map(([name, offset]) => ({ name, span: spanInText(file, html, offset, name.length) }));
}

function namesInNode(node: ts.Node, bindings: readonly Binding[]): TemplateName[] {
  return [...namesIn(bindings, node.getText())].map(([name, offset]) => ({
    name,
    span: spanAt(node.getSourceFile(), node.getStart() + offset, name.length),
  }));
}

/** The string that an expression spells, as far as it can be told. Constants are followed. */
function spell(node: ts.Node, checker: ts.TypeChecker, seen = new Set<ts.Node>()): string {
  if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) return node.text;
  if (ts.isIdentifier(node)) {
    const symbol = checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
    const target = symbol && unaliased(checker, symbol);
    const declaration = target?.valueDeclaration;
    if (!declaration || seen.has(declaration)) return '';
    const value = ts.isExportAssignment(declaration)
      ? declaration.expression
      : (declaration as { initializer?: ts.Expression }).initializer;
    return value ? spell(value, checker, seen.add(declaration)) : '';
  }
  let text = '';
  ts.forEachChild(node, (child) => void (text += spell(child, checker, seen)));
  return text;
}

function namesInProperty(
  node: ts.PropertyAssignment | ts.ShorthandPropertyAssignment,
  project: Project,
): TemplateName[] {
  const value = ts.isPropertyAssignment(node) ? node.initializer : node.name;
  const key = ts.isComputedPropertyName(node.name) ? '' : node.name.text;
  if (key === 'template') return namesInNode(value, findBindings(spell(value, project.checker)));
  if (key === 'templateUrl') {
    const file = path.resolve(node.getSourceFile().fileName, '..', spell(value, project.checker));
    return isFile(file) ? namesInFile(file) : [];
  }
  // Angular's `host: { '(click)': 'toggle()' }` holds bindings with no markup around them.
  const isHost = key === 'host' && ts.findAncestor(node, ts.isDecorator);
  return isHost ? namesInNode(value, [{ code: value.getText(), offset: 0 }]) : [];
}

function namesInSource(file: ts.SourceFile, project: Project): TemplateName[] {
  const found: TemplateName[][] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
      found.push(namesInProperty(node, project));
    } else if (
      (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) &&
      /data-bind=|<!--\s*ko\s/.test(node.getText())
    ) {
      found.push(namesInNode(node, findBindings(spell(node, project.checker))));
    }
    ts.forEachChild(node, visit);
  };
  if (/\b(template|templateUrl|host)\b|data-bind=|<!--\s*ko\s/.test(file.text)) visit(file);
  return found.flat();
}

/** The names that bindings use, in the `--templates` files and in templates written in the sources. */
export function templateNames(project: Project): TemplateName[] {
  return [
    ...project.templateFiles.flatMap(namesInFile),
    ...[...project.sources].flatMap((file) => namesInSource(file, project)),
  ];
}
