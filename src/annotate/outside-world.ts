// The stock compiler resolves every import itself and rejects `import.meta`. The wrapper around its output does both:
//
//   import { join } from 'node:path'      →      import { join } from './closurize/imports/nodePath.js'
//   closurize/imports/nodePath.js:               export const join = closurize$nodePath['join'];
//   closurize/wrapper.txt:                       import * as closurize$nodePath from 'node:path'; %output%
import type ts from '#typescript';
import { toVariableName, unusedName } from '../jsdoc/identifiers.js';
import type { Format } from '../project/options.js';
import { PATHS, type AnnotatedFile } from './layout.js';

/** Variables that the wrapper declares. */
export const WRAPPER = {
  meta: 'closurize$meta',
  load: 'closurize$import',
  publish: 'closurize$publish',
  refresh: 'closurize$refresh',
};

/** The export of a stand-in that holds the whole module. */
export const WHOLE_MODULE = 'namespace$';

export interface Package {
  specifier: string;
  /** Of its stand-in. */
  path: string;
  variable: string;
  names: Set<string>;
  /** The `with { … }` clause, if there is one. */
  attributes: string;
  /** One of the imports, for messages. */
  importedAt: ts.Node;
}

/** What the compiled code needs from outside. */
export class OutsideWorld {
  readonly packages = new Map<string, Package>();
  usesMeta = false;
  usesImport = false;

  packageFor(specifier: string, attributes: string, importedAt: ts.Node): Package {
    let found = this.packages.get(specifier);
    if (!found) {
      const isTaken = (name: string): boolean =>
        [...Object.values(WRAPPER), ...this.variables()].some((used) => used.toLowerCase() === name.toLowerCase());
      const variable = unusedName(`closurize$${toVariableName(specifier)}`, isTaken);
      const path = `${PATHS.imports}/${variable.replace('closurize$', '')}.js`;
      found = { specifier, path, variable, names: new Set(), attributes, importedAt };
      this.packages.set(specifier, found);
    }
    return found;
  }

  variables(): string[] {
    return [...this.packages.values()].map(({ variable }) => variable);
  }

  standIns(format: Format): AnnotatedFile[] {
    return [...this.packages.values()].map(({ path, variable, names }) => {
      const valueOf = (name: string): string => {
        if (name === WHOLE_MODULE) return variable;
        const member = `${variable}[${JSON.stringify(name)}]`;
        return name === 'default' && format === 'cjs' ? `${variable}['__esModule'] ? ${member} : ${variable}` : member;
      };
      const lines = [...names]
        .sort()
        .map((name, at) => `const value${at} = ${valueOf(name)};\nexport { value${at} as ${name} };\n`);
      return { path, text: lines.join('') || 'export {};\n' };
    });
  }

  /** The statements that go before the compiler's output. */
  prelude(format: Format): string[] {
    const imports = [...this.packages.values()].map(({ specifier, variable, attributes }) =>
      format === 'esm'
        ? `import * as ${variable} from ${JSON.stringify(specifier)}${attributes && ` ${attributes}`};`
        : `const ${variable} = require(${JSON.stringify(specifier)});`,
    );
    return [
      ...imports,
      ...(this.usesMeta ? [`const ${WRAPPER.meta} = import.meta;`] : []),
      ...(this.usesImport ? [`var ${WRAPPER.load} = (specifier, options) => import(specifier, options);`] : []),
    ];
  }
}
