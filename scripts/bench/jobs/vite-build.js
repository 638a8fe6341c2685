// Builds a page with Vite, into a folder named after the tool that makes it small.
import { build, createLogger } from 'vite';

const FRAMEWORKS = {
  react: async () => (await import('@vitejs/plugin-react')).default(),
  svelte: async () => (await import('@sveltejs/vite-plugin-svelte')).svelte({ configFile: false }),
  vue: async () => (await import('@vitejs/plugin-vue')).default(),
};
const MINIFY = {
  oxc: {},
  esbuild: { minify: 'esbuild' },
  terser: { minify: 'terser', terserOptions: { compress: { passes: 2 } } },
};

const { cwd, name, tool } = JSON.parse(process.argv[2]);
const plugins = [await FRAMEWORKS[name.split('-')[0]]?.()];
if (!(tool in MINIFY)) plugins.push((await import('../../../dist/app/vite.js')).default({ quick: tool === 'quick' }));

const warnings = new Set();
const warn = (text) => [...text.matchAll(/warning\[([\w-]+)\]/g)].forEach(([, code]) => warnings.add(code));
const customLogger = { ...createLogger('silent'), warn };
await build({ root: cwd, configFile: false, customLogger, plugins, build: { outDir: tool, ...MINIFY[tool] } });
process.send({ result: { warnings: [...warnings] } });
