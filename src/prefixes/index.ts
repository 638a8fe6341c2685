import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from 'unplugin';
import { forHost } from '../diagnostics/for-host.js';
import { setUpEsbuild } from './esbuild.js';
import { readSettings, type PluginOptions } from './options.js';
import { rollupHooks } from './rollup.js';
import { Session } from './session.js';
import { webpackHooks } from './webpack.js';

export type { PluginOptions };

function openSession(options: PluginOptions): Session {
  try {
    return new Session(readSettings(options));
  } catch (error) {
    throw forHost(error, process.cwd());
  }
}

function hooksFor(framework: string, session: Session): Partial<UnpluginOptions> {
  if (framework === 'webpack') return webpackHooks(session);
  if (framework === 'esbuild') return { esbuild: { setup: (build) => setUpEsbuild(session, build) } };
  let root = process.cwd();
  const rollup = rollupHooks(session, () => root);
  // Vite's development server neither minifies nor knows the whole program.
  const vite = { ...rollup, apply: 'build', configResolved: (config: { root: string }) => void (root = config.root) };
  return { rollup, vite: vite as UnpluginOptions['vite'] };
}

/** Compiles TypeScript with a prefix on every property that the bundler's minifier may mangle. */
const closurize: Pick<
  UnpluginInstance<PluginOptions | undefined, false>,
  'vite' | 'rollup' | 'esbuild' | 'webpack'
> = createUnplugin<PluginOptions | undefined, false>((options = {}, { framework }) => ({
  name: 'closurize',
  enforce: 'pre',
  ...hooksFor(framework, openSession(options)),
}));

export default closurize;
