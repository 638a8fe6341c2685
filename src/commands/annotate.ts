import path from 'node:path';
import { annotateProject } from '../annotate/annotate-project.js';
import { asCompiled, findJoinedScripts } from '../annotate/modules/joined-scripts.js';
import { PATHS } from '../annotate/layout.js';
import { refuseUnsupportedSyntax } from '../annotate/unsupported.js';
import { usageError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { decideNames } from '../names/verdicts.js';
import { writeOutputs } from '../output/write.js';
import { checkProject } from '../project/typescript/check.js';
import { resolveOptions, type Format, type Options } from '../project/options/options.js';
import { loadProject } from '../project/project.js';

export interface AnnotateResult {
  /** Every file written, by absolute path. */
  files: string[];
  /** The file to give to `google-closure-compiler --flagfile`, when it runs in `cwd`. */
  flagFile: string;
  /** What the stock compiler will write. */
  format: Format;
  inferred: string[];
  warnings: Diagnostic[];
}

/** Writes a project as Closure-annotated JavaScript, with all that the stock compiler needs to build it. */
export async function annotate(options: Options = {}): Promise<AnnotateResult> {
  // The stock compiler always runs in ADVANCED mode, whatever a config file shared with `build` says.
  const resolved = resolveOptions({ ...options, level: 'advanced' });
  if (resolved.formats.length > 1) {
    throw usageError('bad-option', 'annotate takes one format', { remedy: 'choose one with --format' });
  }
  const project = loadProject({ ...resolved, followsPackage: false }, { parsesDocs: true });
  checkProject(project);
  const wanted = options.format && resolved.formats[0];
  const scripts = findJoinedScripts(project);
  refuseUnsupportedSyntax(project, [...project.sources, ...scripts.map(({ source }) => source)], wanted);
  const verdicts = decideNames(asCompiled(project, scripts));
  const { files, format, warnings } = annotateProject(project, scripts, verdicts, wanted);
  writeOutputs({ outDir: resolved.outDir, files, inputs: project.inputFiles, key: 'annotate' });
  return {
    files: files.map((file) => path.join(resolved.outDir, file.path)),
    flagFile: path.join(resolved.outDir, PATHS.flags),
    format,
    inferred: project.inferred,
    warnings: [...project.warnings, ...verdicts.warnings, ...warnings],
  };
}
