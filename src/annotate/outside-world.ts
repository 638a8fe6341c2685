// The stock compiler resolves every import itself and rejects `import.meta`. The wrapper around its output does both:
//
//   import { join } from 'node:path'      →      import { join } from './closurize/imports/nodePath.js'
//   closurize/imports/nodePath.js:               export const join = closurize$nodePath['join'];
//   closurize/wrapper.txt:                       import * as closurize$nodePath from 'node:path'; %output%
import type ts from '#typescript';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';
import { globalFor } from '../output/convert.js';
import type { Format } from '../project/options/options.js';
import { importsOfCommonJs } from '../project/imports/node-interop.js';
import type { Project } from '../project/project.js';
import { PATHS, type AnnotatedFile } from './layout.js';

/** Variables that the wrapper declares. */
export const WRAPPER = {
  meta: 'closurize$meta',
  load: 'closurize$import',
  publish: 'closurize$publish',
};

/** The exports of `externs/runtime.js`. */
export const RUNTIME = {
  defer: 'closurize$defer',
  run: 'closurize$run',
  watch: 'closurize$watch',
  changed: 'closurize$changed',
};

/** The export of a stand-in that holds the whole module. */
export const WHOLE_MODULE = 'namespace$';

/** The export of a stand-in that gives a variable's current value. */
export const readerOf = (name: string): string => `read$${name}`;

export interface Package {
  specifier: string;
  /** Of its stand-in. */
  path: string;
  variable: string;
  names: Set<string>;
  /** Those of the names that also get a reader. */
  live: Set<string>;
  /** The `with { … }` clause, if there is one. */
  attributes: string;
  /** One of the imports, for messages. */
  importedAt: ts.Node;
}

/** What the compiled code needs from outside. */
export class OutsideWorld {
  readonly packages = new Map<string, Package>();
  usesMeta = false;
  /** The most arguments that an `import()` has. */
  importArguments = 0;

  constructor(private readonly project: Project) {}

  packageFor(specifier: string, attributes: string, importedAt: ts.Node): Package {
    let found = this.packages.get(specifier);
    if (!found) {
      const used = [...Object.values(WRAPPER), ...[...this.packages.values()].map(({ variable }) => variable)];
      const isTaken = (name: string): boolean => used.some((each) => each.toLowerCase() === name.toLowerCase());
      const variable = unusedName(`closurize$${toVariableName(specifier)}`, isTaken);
      const path = `${PATHS.imports}/${variable.replace('closurize$', '')}.js`;
      found = { specifier, path, variable, names: new Set(), live: new Set(), attributes, importedAt };
      this.packages.set(specifier, found);
    }
    return found;
  }

  /** The global that holds a package, unless a module system loads it. */
  globalOf(specifier: string, format?: Format): string | undefined {
    const isGlobal = format === 'iife' || Object.hasOwn(this.project.options.globals, specifier);
    return isGlobal ? globalFor(this.project, specifier) : undefined;
  }

  /** The variables through which the stand-ins reach their packages. */
  variables(format: Format): string[] {
    return [...this.packages.values()].map(
      ({ specifier, variable }) =>
        this.globalOf(specifier, format)?.split('.')[0] ?? (format === 'esm' ? variable : 'require'),
    );
  }

  standIns(format: Format): AnnotatedFile[] {
    const asInNode = new Set(importsOfCommonJs(this.project, this.project.moduleKind).map(({ text }) => text));
    return [...this.packages.values()].map(({ specifier, path, variable, names, live }) => {
      const global = this.globalOf(specifier, format)?.replace(/\.([^.]+)/g, "['$1']");
      const isImported = !global && format === 'esm';
      const whole = isImported ? variable : 'module$';
      const hasDefault = global ? `'default' in Object(${whole})` : `${whole}['__esModule']`;
      const valueOf = (name: string): string => {
        if (name === WHOLE_MODULE || (name === 'default' && !isImported && !global && asInNode.has(specifier)))
          return whole;
        const member = `${whole}[${JSON.stringify(name)}]`;
        return name === 'default' && !isImported ? `${hasDefault} ? ${member} : ${whole}` : member;
      };
      // A script that is imported only for its effects need not set a global.
      const loads = !isImported && (!global || names.size > 0);
      const lines = [
        '/** @fileoverview Stands for a package. @suppress {checkTypes} */',
        ...(loads ? [`const /** ? */ ${whole} = ${global ?? `require(${JSON.stringify(specifier)})`};`] : []),
        ...[...names]
          .sort()
          .map((name, at) => `const value$${at} = ${valueOf(name)};\nexport { value$${at} as ${name} };`),
        ...[...live].sort().map((name) => `export const ${readerOf(name)} = () => ${valueOf(name)};`),
        ...(names.size ? [] : ['export {};']),
      ];
      return { path, text: `${lines.join('\n')}\n` };
    });
  }

  /** The statements that go before the compiler's output. */
  prelude(format: Format): string[] {
    const imports = [...this.packages.values()]
      .filter(({ specifier }) => format === 'esm' && !this.globalOf(specifier))
      .map(
        ({ specifier, variable, attributes }) =>
          `import * as ${variable} from ${JSON.stringify(specifier)}${attributes && ` ${attributes}`};`,
      );
    const parameters = ['specifier', 'options'].slice(0, this.importArguments).join(', ');
    return [
      ...imports,
      ...(this.usesMeta ? [`const ${WRAPPER.meta} = import.meta;`] : []),
      ...(parameters ? [`const ${WRAPPER.load} = (${parameters}) => import(${parameters});`] : []),
    ];
  }
}
