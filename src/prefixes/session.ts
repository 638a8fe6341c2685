import path from 'node:path';
import ts from '#typescript';
import { inputError } from '../diagnostics/diagnostic.js';
import { forHost } from '../diagnostics/for-host.js';
import { renderDiagnostic } from '../diagnostics/render.js';
import { checkProject } from '../project/typescript/check.js';
import { resolveOptions } from '../project/options/options.js';
import { displayPath, isFile, isInNodeModules, isSourcePath, realPath, toPosix } from '../project/paths.js';
import { loadProject, type Project } from '../project/project.js';
import { sideEffectsTest } from '../project/package/side-effects.js';
import { checkProbes, type ProbedChunk } from './name-probe.js';
import type { Settings } from './options.js';
import { parseOutput, prefixedWords, prefixProject, type Prefixed } from './prefix.js';

/** What a bundler knows about its build. */
export interface HostBuild {
  root: string;
  inputs: string[];
  external?: string[];
}

/** An import in a source, with the source that TypeScript takes it to mean, if it means one. */
export interface Import {
  specifier: string;
  importer: string;
  source?: string;
}

/** An import for which the bundler loads another file than TypeScript does, or none. */
export interface Replacement {
  specifier: string;
  file?: string;
}

/** A project as one plugin sees it from build to build. Files go by the ids that bundlers give them. */
export class Session {
  /** Why the latest build failed. */
  failure?: Error;
  /** What to watch. It outlives a failure, so that a correction is noticed. */
  inputFiles: string[] = [];
  warnings: string[] = [];
  hasSideEffects = sideEffectsTest();
  private cwd = process.cwd();
  private project?: Project;
  private prefixed?: Prefixed;

  constructor(private readonly settings: Settings) {}

  /** Compiles everything, since a change in one file can decide a name in any other. */
  start({ root, inputs, external = [] }: HostBuild): void {
    const { shared } = this.settings;
    this.cwd = path.resolve(shared.cwd ?? root);
    this.failure = this.prefixed = undefined;
    this.warnings = [];
    this.hasSideEffects = sideEffectsTest();
    try {
      const options = resolveOptions({ ...shared, cwd: this.cwd });
      const hostEntries = inputs
        .map((input) => path.resolve(root, input))
        .flatMap((input) => ['', '.ts', '.tsx'].map((extension) => input + extension).find(isFile) ?? [])
        .filter(isSourcePath);
      const entries = [...new Set([...options.entries, ...hostEntries].map(realPath))];
      this.inputFiles = [...new Set([...this.inputFiles, ...entries])];
      this.project = loadProject(
        { ...options, entries, external: [...options.external, ...external], followsPackage: false },
        { previous: this.project?.program, skipsHiddenImports: true },
      );
      this.inputFiles = this.project.inputFiles;
      checkProject(this.project);
      this.prefixed = prefixProject(this.project, this.settings);
      this.warnings = this.prefixed.warnings.map((each) => renderDiagnostic(each, this.cwd));
    } catch (error) {
      this.failure = forHost(error, this.cwd);
    }
  }

  /**
   * Starts again, for as long as the bundler replaces further imports. Such an import counts as external, and the
   * sources on either side of it as entries, so the names that cross it stay.
   */
  async startWithReplacements(host: HostBuild, find: (imports: Import[]) => Promise<Replacement[]>): Promise<void> {
    const [inputs, external] = [new Set(host.inputs), new Set(host.external)];
    for (let known = -1; known < inputs.size + external.size;) {
      known = inputs.size + external.size;
      this.start({ ...host, inputs: [...inputs], external: [...external] });
      const imports = this.imports();
      for (const { specifier, file = '' } of await find(imports)) {
        const meant = imports.flatMap((each) => (each.specifier === specifier && each.source) || []);
        const sources = [...meant, file].filter((each) => isSourcePath(each) && !isInNodeModules(each));
        if (meant.length) external.add(specifier);
        // Entries that were inferred must stay entries, now that some are named.
        if (sources.length) for (const entry of this.project!.entries) inputs.add(entry.file.fileName);
        for (const source of sources) inputs.add(source);
      }
    }
  }

  private imports(): Import[] {
    return [...(this.prefixed?.modules ?? [])].flatMap(([{ fileName: importer }, { code }]) =>
      ts.preProcessFile(code, true, true).importedFiles.map(({ fileName: specifier }) => ({
        specifier,
        importer,
        source: this.resolve(specifier, importer),
      })),
    );
  }

  /** The prefixed names, in the order that probes number them. */
  get spellings(): string[] {
    return [...(this.prefixed?.spellings ?? [])];
  }

  checkProbes(chunks: readonly ProbedChunk[]): void {
    try {
      checkProbes(chunks, this.spellings);
    } catch (error) {
      throw forHost(error, this.cwd);
    }
  }

  private sourceAt(id: string): ts.SourceFile | undefined {
    if (!this.prefixed || !isSourcePath(id) || !isFile(id)) return undefined;
    const file = this.project!.program.getSourceFile(toPosix(realPath(id)));
    return file && this.prefixed.modules.has(file) ? file : undefined;
  }

  isEntry(id: string): boolean {
    const source = this.sourceAt(id);
    return !!source && this.project!.entries.some(({ file }) => file === source);
  }

  /** The source that the analysis took an import to mean. The bundler must load the same one. */
  resolve(specifier: string, importer: string): string | undefined {
    const from = this.sourceAt(importer);
    const file = from && this.project!.resolveSource(specifier, from.fileName);
    return file && this.prefixed!.modules.has(file) ? file.fileName : undefined;
  }

  /** A source as JavaScript, with its map. Any other file is left to the bundler. */
  load(id: string): { code: string; map: string } | undefined {
    const file = this.sourceAt(id);
    if (!file) return undefined;
    const { code, map = '{}' } = this.prefixed!.modules.get(file)!;
    return { code, map: JSON.stringify({ ...JSON.parse(map), sourcesContent: [file.text] }) };
  }

  /** Code that the analysis has not seen still uses the old names, which only an entry is sure to have. */
  checkImport(importer: string, id: string): void {
    if (!this.sourceAt(id) || this.sourceAt(importer) || this.isEntry(id)) return;
    const [outsider, source] = [displayPath(importer.replace('\0', '')), displayPath(id)];
    const error = inputError('unseen-import', `${outsider} imports ${source}, but no entry leads to ${outsider}`, {
      remedy: `add ${isSourcePath(importer) ? outsider : source} to the plugin's entries`,
    });
    throw forHost(error, this.cwd);
  }

  /** An alias or an external could put code with the old names in the place of a source. */
  async checkResolution(id: string, resolve: (specifier: string) => Promise<string | undefined>): Promise<void> {
    const file = this.sourceAt(id);
    if (!file) return;
    for (const { fileName: specifier } of ts.preProcessFile(this.prefixed!.modules.get(file)!.code).importedFiles) {
      const ours = this.resolve(specifier, id);
      if (!ours || this.sourceAt((await resolve(specifier)) ?? '')?.fileName === ours) continue;
      const message = `"${specifier}" in ${displayPath(id)} is ${displayPath(ours)} to TypeScript, but not to the bundler`;
      const remedy = `make "paths" in tsconfig.json agree with the bundler, or add it to the plugin's external`;
      throw forHost(inputError('resolved-elsewhere', message, { remedy }), this.cwd);
    }
  }

  /** A bundler that lowers syntax before it mangles leaves `define(this, "$_a")` beside a renamed `this.$_a`. */
  checkChunk(code: string): void {
    if (!this.prefixed || !code.includes(this.settings.prefix)) return;
    const { spellings } = this.prefixed;
    const left = prefixedWords(parseOutput(code), this.settings.prefix).filter(({ text }) => spellings.has(text));
    if (left.length === 0 || left.some(ts.isIdentifier)) return;
    const error = inputError('half-mangled', `the bundler put ${left[0]!.text} in a string, which was not mangled`, {
      remedy: `give the bundler a target no lower than that of tsconfig.json`,
    });
    throw forHost(error, this.cwd);
  }
}
