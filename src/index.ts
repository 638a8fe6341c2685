export { annotate, type AnnotateResult } from './annotate.js';
export { build, type BuildResult } from './build.js';
export { ClosurizeError, type Diagnostic, type Span } from './diagnostics/diagnostic.js';
export { costliestNames, explain } from './explain.js';
export { externs, type ExternsOptions, type ExternsResult } from './generate-externs.js';
export { names } from './list-names.js';
export { defineConfig, loadConfig } from './project/config.js';
export type { Format, Level, Options, Platform } from './project/options.js';
export { watch, type Watcher, type WatchEvent } from './watch.js';
