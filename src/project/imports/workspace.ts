// Sibling packages and referenced projects are compiled from their sources, whether or not they have been built.
import path from 'node:path';
import type ts from 'typescript';
import { differenceInMeaning, withDefaults } from '../typescript/compiler-options.js';
import { findUp, isFile, isInNodeModules, isInside, realPath } from '../paths.js';
import { sourceOfOutput } from '../package/source-of-output.js';
import { readTsconfig, referencedTsconfigs, type Tsconfig } from '../typescript/tsconfig.js';

/** A workspace package or a referenced project. */
export interface Sibling {
  root: string;
  tsconfig?: Tsconfig;
  /** An option of its tsconfig under which its code would run differently than under ours. */
  conflict?: string;
}

export class Workspace {
  readonly #references: Tsconfig[];
  readonly #ownFiles: Set<string>;
  readonly #siblingByFolder = new Map<string, Sibling | undefined>();
  readonly #siblingByRoot = new Map<string, Sibling>();

  constructor(
    private readonly root: string,
    private readonly entry: string,
    tsconfig: Tsconfig,
    private readonly options: ts.CompilerOptions,
  ) {
    this.#references = referencedTsconfigs(tsconfig);
    this.#ownFiles = new Set(tsconfig.fileNames);
  }

  get siblings(): Sibling[] {
    return [...this.#siblingByRoot.values()];
  }

  /** The other project that a source belongs to, if it is not ours. */
  siblingOf(file: string): Sibling | undefined {
    if (this.#ownFiles.has(file)) return undefined;
    const reference = this.#references.find(({ fileNames }) => fileNames.includes(file));
    return reference ? this.#sibling(path.dirname(reference.file!), reference) : this.#packageAt(path.dirname(file));
  }

  /** The source behind a built file. A package's own layout is guessed only for an import that names the package. */
  sourceOf(built: string, isPackageImport: boolean): string | undefined {
    const file = realPath(built);
    if (isInNodeModules(file)) return undefined;
    for (const { file: tsconfig, options } of this.#references) {
      const outDir = [options.declarationDir, options.outDir].find((folder) => folder && isInside(folder, file));
      if (!outDir) continue;
      const root = path.dirname(tsconfig!);
      const source = sourceOfOutput(path.join(root, 'dist', path.relative(outDir, file)), { ...options, root });
      if (source) return source;
    }
    if (!isPackageImport) return undefined;
    const sibling = this.#packageAt(path.dirname(file));
    const layout = sibling
      ? { ...sibling.tsconfig?.options, root: sibling.root }
      : { ...this.options, root: this.root };
    return sourceOfOutput(file, layout);
  }

  #packageAt(folder: string): Sibling | undefined {
    if (!this.#siblingByFolder.has(folder)) {
      const root = this.#packageRoot(folder);
      const isOurs = !root || isInside(root, this.root) || isInside(root, this.entry);
      this.#siblingByFolder.set(folder, isOurs ? undefined : this.#sibling(root));
    }
    return this.#siblingByFolder.get(folder);
  }

  /** A package.json inside an output folder only sets the module format. */
  #packageRoot(folder: string): string | undefined {
    const manifest = findUp(folder, 'package.json');
    const root = manifest && path.dirname(manifest);
    return root && /[\\/](dist|build|out|lib)[\\/](esm?|[cm]js|commonjs)$/.test(root)
      ? this.#packageRoot(path.dirname(root))
      : root;
  }

  #sibling(root: string, known?: Tsconfig): Sibling {
    const file = path.resolve(known?.file ?? path.join(root, 'tsconfig.json'));
    if (!this.#siblingByRoot.has(file)) {
      const tsconfig = known ?? (isFile(file) && !isInNodeModules(file) ? readTsconfig(file) : undefined);
      const conflict = tsconfig && differenceInMeaning(this.options, withDefaults(tsconfig, root));
      this.#siblingByRoot.set(file, { root, tsconfig, conflict });
    }
    return this.#siblingByRoot.get(file)!;
  }
}
