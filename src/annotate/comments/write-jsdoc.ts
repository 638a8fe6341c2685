// Turns each mark into JSDoc, joined with the comment that the user wrote there.
import type { Comment } from 'acorn';
import ts from '#typescript';
import { printCode, type Statement } from '../../externs/statements.js';
import { declareMembers, declareType } from '../../externs/type-declarations.js';
import { instance, plain } from '../../jsdoc/closure-type.js';
import { printComment, type Tag } from '../../jsdoc/comment.js';
import { isIdentifierName } from '../../jsdoc/identifiers.js';
import type { Translator } from '../../jsdoc/translator.js';
import { DeclarationTags, isStatic } from './declaration-tags.js';
import { staticImportsOf } from '../modules/module-graph.js';
import { declaresMembers, exportsType, typeVariableOf } from '../modules/module-names.js';
import { declareNamespaceMembers } from './namespace-types.js';
import type { ModuleEdit } from '../modules/rewrite-imports.js';
import { EMPTY_DOC, FREE_TAGS, printLegalComments, printLooseComment, readUserDoc, userTags } from './user-comments.js';

function docCommentOf(node: ts.Node | undefined): string | undefined {
  const last = node && ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc).at(-1);
  return last?.getText().slice(2, -2);
}

function notedNames(tags: readonly Tag[]): string[] {
  return tags.flatMap(
    ({ name, parameter, writtenAs }) => writtenAs ?? parameter?.name ?? (name === 'return' ? name : []),
  );
}

/** `passed` names the user's tags that may stand at this declaration. */
function printJsDoc(tags: readonly Tag[], body: string | undefined, passed: readonly string[], indent: string): string {
  const doc = body === undefined ? EMPTY_DOC : readUserDoc(body, notedNames(tags));
  const noted = tags.map((tag) => ({
    ...tag,
    text: doc.notes.get(tag.writtenAs ?? tag.parameter?.name ?? tag.name) ?? tag.text,
  }));
  const extra = userTags(doc, passed).filter(({ name }) => !tags.some((tag) => tag.name === name));
  const comments = [...printLegalComments(doc, indent), printComment([...noted, ...extra], doc.description, indent)];
  return comments.filter(Boolean).join(`\n${indent}`);
}

export function printStatements(statements: readonly Statement[], indent = ''): string {
  const print = (statement: Statement): string[] => [
    printJsDoc(statement.tags, docCommentOf(statement.member?.declarations?.[0]), [], indent),
    printCode(statement, 'let'),
  ];
  return statements.flatMap(print).filter(Boolean).join(`\n${indent}`);
}

function passedTagsAt(node: ts.Node): string[] {
  if (ts.isAssertionExpression(node)) return [];
  const isHidden =
    ts.getCombinedModifierFlags(node as ts.Declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isMember = (ts.isClassElement(node) && !ts.isConstructorDeclaration(node)) || ts.isParameter(node);
  return [
    'deprecated',
    ...FREE_TAGS,
    ...(ts.isClassDeclaration(node) || ts.isMethodDeclaration(node) ? ['final'] : []),
    ...(ts.isVariableStatement(node) ? ['nocollapse'] : []),
    ...(isMember && !isStatic(node) && !isHidden ? ['export'] : []),
  ];
}

/** A constructor's parameter may have been renamed: with the member that it declares, or to make way for a field. */
function asEmitted(tags: Tag[], emitted: ts.Node | undefined): Tag[] {
  if (!emitted || !ts.isConstructorDeclaration(emitted)) return tags;
  const names = emitted.parameters.map(({ name }) => name);
  return tags.map((tag) => {
    const name = tag.parameter && names.shift();
    if (!name || !ts.isIdentifier(name)) return tag;
    return { ...tag, parameter: { ...tag.parameter!, name: name.text }, writtenAs: tag.parameter!.name };
  });
}

class JsDocWriter {
  private readonly tags: DeclarationTags;
  private readonly code: string;
  /** The statements and constructors of the output, by where they start. */
  private readonly statements = new Map<number, ts.Node>();
  private readonly imports: [start: number, end: number][];
  private readonly marked: ReadonlySet<ts.Node>;

  constructor(
    private readonly edit: ModuleEdit,
    private readonly translator: Translator,
  ) {
    this.tags = new DeclarationTags(translator, edit.publicNames, edit.spellings);
    this.code = edit.module.output.text;
    const { module, graph } = edit;
    const loads = module.dynamicImports.filter(
      ({ arguments: [first] }) =>
        graph.resolve(module, first) || (first && ts.isStringLiteralLike(first) && edit.world.globalOf(first.text)),
    );
    this.imports = [...loads, ...staticImportsOf(module)].map((node) => [node.getStart(), node.end]);
    this.marked = new Set(edit.module.marks.nodes);
    const visit = (node: ts.Node): void => {
      if (ts.isStatement(node) || ts.isConstructorDeclaration(node)) this.statements.set(node.getStart(), node);
      ts.forEachChild(node, visit);
    };
    visit(edit.module.output);
  }

  run(): void {
    const { comments, marks, isDeferred, script } = this.edit.module;
    const passed = script ? [] : isDeferred ? ['ngInject', 'pureOrBreakMyCode'] : FREE_TAGS;
    comments.forEach((comment, at) => {
      if (comment.type !== 'Block' || this.isReplaced(comment.start)) return;
      const node = marks.read(comment.value);
      if (node && isDeferred) return void this.edit.text.remove(comment.start, comment.end);
      if (node) return this.writeAt(node, comment, this.docBefore(at) ?? comment);
      if (!isDeferred && this.docBefore(at + 1)) return;
      const text = printLooseComment(comment.value, this.indentAt(comment.start), passed);
      this.edit.text.update(comment.start, comment.end, text);
    });
  }

  /** Whether a position lies in an import, which may have been rewritten whole. */
  private isReplaced(position: number): boolean {
    return this.imports.some(([start, end]) => start <= position && position < end);
  }

  /** The user's JSDoc straight in front of a mark. */
  private docBefore(at: number): Comment | undefined {
    const { comments, marks } = this.edit.module;
    const [doc, mark] = [comments[at - 1], comments[at]];
    const node = mark?.type === 'Block' ? marks.read(mark.value) : undefined;
    if (!doc || !node || doc.type !== 'Block' || !doc.value.startsWith('*')) return undefined;
    const isAbout = !ts.isAssertionExpression(node) && !/@file(overview)?\b/.test(doc.value);
    return isAbout && !this.code.slice(doc.end, mark!.start).trim() ? doc : undefined;
  }

  private indentAt(position: number): string {
    return /^[ \t]*/.exec(this.code.slice(this.code.lastIndexOf('\n', position) + 1, position))![0];
  }

  private writeAt(node: ts.Node, mark: Comment, first: Comment): void {
    const { text, declarations } = this.edit;
    const indent = this.indentAt(mark.start);
    const body = first === mark ? (ts.isParameter(node) ? docCommentOf(node) : undefined) : first.value;
    const end = this.code[mark.end] === ' ' ? mark.end + 1 : mark.end;
    if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) {
      text.update(first.start, end + 1, declarations.placeholder(this.printType(node, body)));
      return;
    }
    if (ts.isModuleDeclaration(node)) {
      text.update(first.start, end + 1, declarations.placeholder(this.printNamespace(node)));
      return;
    }
    const statement = this.statements.get(end);
    const tags = this.applyUserTags(node, statement, body, asEmitted(this.tags.of(node), statement));
    const comment = printJsDoc(tags, body, passedTagsAt(node), indent);
    const separator = ts.isAssertionExpression(node) ? ' ' : `\n${indent}`;
    if (comment) text.update(first.start, end, comment + separator);
    else text.remove(first.start, end);
    if (statement && ts.isClassDeclaration(node) && node.name)
      text.appendLeft(statement.end, declarations.placeholder(this.printStubs(node, indent)));
  }

  private printType(node: ts.InterfaceDeclaration | ts.TypeAliasDeclaration, body: string | undefined): string {
    const { project, module } = this.edit;
    const symbol = project.checker.getSymbolAtLocation(node.name)!;
    const name = typeVariableOf(module, node);
    const copy = module.isReflected ? this.translator.names.ofType(symbol) : undefined;
    const statements = copy
      ? [
          {
            tags: [
              { name: 'typedef', type: this.translator.kindOf(symbol) === 'typedef' ? plain(copy) : instance(copy) },
            ],
            name,
          },
        ]
      : declareType(this.translator, name, symbol);
    const [head, ...members] = statements as [Statement];
    const keyword = exportsType(project.checker, module, symbol) ? 'export ' : '';
    if (keyword) module.addedExports.add(name);
    const lines = [printJsDoc(head.tags, body, [], ''), keyword + printCode(head, 'let'), printStatements(members)];
    return lines.filter(Boolean).join('\n');
  }

  private printNamespace(node: ts.ModuleDeclaration): string {
    const { project, module, text } = this.edit;
    if (!declaresMembers(project.checker, module, node)) return '';
    const { text: name } = node.name;
    const members = declareNamespaceMembers(this.translator, name, project.checker.getSymbolAtLocation(node.name)!);
    const block = members.length ? `if (false) {\n    ${printStatements(members, '    ')}\n}` : '';
    if (!module.exportNames.has(name)) {
      module.addedExports.add(name);
      return `/** @const */\nexport const ${name} = {};\n${block}`;
    }
    for (const statement of module.output.statements) {
      const [variable] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
      if (variable?.name.getText() === name && !variable.initializer)
        text.appendLeft(statement.getStart(), '/** @const @nocollapse */\n').appendLeft(variable.end, ' = {}');
      // The function's parameter would hide the namespace from the types inside it.
      const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
      const filler =
        call && ts.isCallExpression(call) && call.arguments[0]?.getText() === `${name} || (${name} = {})`
          ? call
          : undefined;
      if (!filler || !ts.isParenthesizedExpression(filler.expression)) continue;
      const [parameter] = (filler.expression.expression as ts.FunctionExpression).parameters;
      if (parameter?.getText() === name)
        text.remove(parameter.getStart(), parameter.end).remove(filler.arguments.pos, filler.arguments.end);
      else text.update(filler.arguments.pos, filler.arguments.end, name);
    }
    return block;
  }

  /** In a module, Closure would give a `@define` or an `@export` a name made from the file's path. */
  private applyUserTags(node: ts.Node, statement: ts.Node | undefined, body: string | undefined, tags: Tag[]): Tag[] {
    if (!statement || !ts.isSourceFile(node.parent) || body === undefined) return tags;
    const written = readUserDoc(body).tags;
    const declarations = ts.isVariableStatement(statement)
      ? [...statement.declarationList.declarations]
      : [statement as ts.DeclarationStatement];
    const names = declarations.flatMap(({ name }) => (name && ts.isIdentifier(name) ? name.text : []));
    if (written.has('export')) {
      const calls = names.map((name) => `\ngoog.exportSymbol(${JSON.stringify(name)}, ${name});`);
      this.edit.text.appendRight(statement.end, calls.join(''));
    }
    const [{ initializer }] = declarations as [ts.VariableDeclaration];
    const type = tags[0]?.type;
    const isPrimitive = type?.kind === 'plain' && ['boolean', 'number', 'string'].includes(type.name);
    if (!written.has('define') || !initializer || tags[0]?.name !== 'const' || !isPrimitive) return tags;
    this.edit.text
      .appendLeft(initializer.pos, ` goog.define(${JSON.stringify(names[0])},`)
      .appendLeft(initializer.end, ')');
    return [{ name: 'define', type }];
  }

  /** Declares the members that leave no code behind. The block never runs, so no inherited getter is called. */
  private printStubs(node: ts.ClassDeclaration, outer: string): string {
    const { checker } = this.edit.project;
    const indent = `${outer}    `;
    const className = node.name!.text;
    const written = new Set<ts.Symbol | undefined>();
    const stubs = node.members.flatMap((member) => {
      if (!member.name || !ts.isIdentifier(member.name) || !isIdentifierName(member.name.text)) return [];
      const symbol = checker.getSymbolAtLocation(member.name);
      const hasCode = (each: ts.Node): boolean => this.marked.has(each) || ('body' in each && each.body !== undefined);
      if (written.has(symbol) || symbol?.declarations?.some(hasCode)) return [];
      written.add(symbol);
      const tags = this.tags.of(member).filter(({ name }) => name !== 'export');
      const isMethod = tags.some(({ name }) => name === 'return');
      const parameters = isMethod ? tags.flatMap(({ parameter }) => parameter?.name ?? []) : undefined;
      const name = `${className}${isStatic(member) ? '' : '.prototype'}.${member.name.text}`;
      return { tags, name, parameters, member: symbol };
    });
    const merged = checker
      .getTypeAtLocation(node)
      .getProperties()
      .filter((member) => member.declarations?.every(({ parent }) => isMergedInterface(checker, parent, node)));
    const scope = this.tags.scopeAt(node.name!);
    const all = [...stubs, ...declareMembers(this.translator, className, merged, 'class', scope)];
    return all.length ? `\n${outer}if (false) {\n${indent}${printStatements(all, indent)}\n${outer}}` : '';
  }
}

function isMergedInterface(checker: ts.TypeChecker, node: ts.Node, owner: ts.ClassDeclaration): boolean {
  return (
    ts.isInterfaceDeclaration(node) &&
    checker.getSymbolAtLocation(node.name) === checker.getSymbolAtLocation(owner.name!)
  );
}

export function writeJsDoc(edit: ModuleEdit, translator: Translator): void {
  new JsDocWriter(edit, translator).run();
}
