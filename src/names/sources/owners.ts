// Whose code stands behind a declaration.
import ts from '#typescript';
import { cached } from '../../cached.js';
import { packageNameOf } from '../../project/imports/external.js';
import type { Project } from '../../project/project.js';
import { enclosingDeclare, isStripped } from '../../surface/visibility.js';
import { InstalledCode, type Habits } from './installed-code.js';

/** Code that the judge does not walk. */
export interface Party {
  /** As a message names it. */
  label: string;
  /** The platform does what its declarations say. A package may do more. */
  isPlatform: boolean;
  /** What a package does with objects, if its code shows that it never lists or serialises them. */
  habits?: Habits;
}

export const PLATFORM: Party = { label: 'the platform', isPlatform: true };
export const UNKNOWN_CODE: Party = { label: 'code outside the sources', isPlatform: false };

const IN_PACKAGES = '/node_modules/';

/** The platform has interfaces, and a variable for each constructor. A script's functions and modules are its own. */
function isOfPlatformKind(node: ts.Statement): boolean {
  const isConstructor = ({ type }: ts.VariableDeclaration): boolean => !!type && ts.isTypeLiteralNode(type);
  if (ts.isVariableStatement(node)) return node.declarationList.declarations.every(isConstructor);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

export class Owners {
  private readonly byFile = new Map<ts.SourceFile, Party | string>();
  private readonly byPackage = new Map<string, Party>();
  private readonly byDeclaration = new Map<ts.Node, Party | undefined>();
  private readonly installed: InstalledCode;

  constructor(private readonly project: Project) {
    this.installed = new InstalledCode(project);
  }

  /** Nothing for the sources' own. */
  of(declaration: ts.Node): Party | undefined {
    return cached(this.byDeclaration, declaration, () => {
      const file = declaration.getSourceFile();
      if (!this.project.sources.has(file) || file.fileName.endsWith('.json')) return this.ofOther(declaration);
      return this.isAmbient(declaration) ? UNKNOWN_CODE : undefined;
    });
  }

  /** `declare` on a field, an interface or an alias changes no code, and what is stripped is for the sources alone. */
  private isAmbient(declaration: ts.Node): boolean {
    const declared = enclosingDeclare(declaration);
    if (!declared || isStripped(this.project, declaration)) return false;
    if (ts.isClassElement(declared) || ts.isInterfaceDeclaration(declared) || ts.isTypeAliasDeclaration(declared))
      return false;
    // A class that shares its name with a function of the sources describes that function.
    const symbol = ts.isClassDeclaration(declared) && this.project.checker.getSymbolAtLocation(declared.name!);
    return !symbol || !symbol.declarations?.some((each) => !enclosingDeclare(each) && ts.isFunctionDeclaration(each));
  }

  /** Each export of a package that the sources import is judged by the code that it reaches. */
  private ofOther(declaration: ts.Node): Party {
    const { installed } = this;
    const label = this.ofFile(declaration.getSourceFile());
    if (typeof label !== 'string') return label;
    const statement = ts.findAncestor(declaration, ({ parent }) => !!parent && ts.isSourceFile(parent));
    const name = (statement as ts.DeclarationStatement | undefined)?.name?.text;
    return cached(this.byPackage, `${label} ${name}`, () => ({
      label,
      isPlatform: false,
      get habits() {
        return installed.habitsOf(label, name);
      },
    }));
  }

  /** For a package, its name. */
  private ofFile(file: ts.SourceFile): Party | string {
    return cached(this.byFile, file, () => {
      const at = file.fileName.lastIndexOf(IN_PACKAGES);
      if (this.project.program.isSourceFileDefaultLibrary(file)) return PLATFORM;
      if (at < 0) return UNKNOWN_CODE;
      const folder = packageNameOf(file.fileName.slice(at + IN_PACKAGES.length));
      // Types for globals describe a part of the platform that TypeScript's own library lacks.
      if (folder === '@types/node' || (!ts.isExternalModule(file) && file.statements.every(isOfPlatformKind)))
        return PLATFORM;
      return folder.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '');
    });
  }
}
