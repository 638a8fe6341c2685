import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ClosurizeError, inputError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { spanInText } from '../diagnostics/span.js';
import type { Options } from './options/options.js';
import { readJsonObject } from './typescript/parse.js';
import { ancestors, displayPath, findUp, isFile, isInside } from './paths.js';
import { readText } from './read-text.js';
import { findOptionProblems } from './options/validate-options.js';

const CONFIG_NAMES = ['ts', 'mts', 'js', 'mjs', 'cjs', 'json'].map((extension) => `closurize.config.${extension}`);

/** Gives a config file's default export its type. */
export function defineConfig(options: Options): Options {
  return options;
}

/** The config file in the working folder, or in one above it within the same package. */
export function findConfig(cwd: string): string | undefined {
  const packageRoot = path.dirname(findUp(cwd, 'package.json') ?? path.join(cwd, 'package.json'));
  for (const folder of ancestors(cwd).filter((ancestor) => isInside(packageRoot, ancestor))) {
    const [file, rival] = CONFIG_NAMES.map((name) => path.join(folder, name)).filter(isFile);
    if (file && rival) {
      throw inputError('bad-config', `found both ${displayPath(file)} and ${displayPath(rival)}`, {
        remedy: 'remove one, or choose one with -c',
      });
    }
    if (file) return file;
  }
  return undefined;
}

async function runConfig(file: string, text: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(file, {
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    // Under npx the package is not installed beside the config file.
    alias: { closurize: fileURLToPath(new URL('../index.js', import.meta.url)) },
  });
  try {
    const module = (await jiti.evalModule(text, { filename: file, async: true, forceTranspile: true })) as {
      __esModule?: boolean;
      default?: unknown;
    };
    return await (module?.__esModule ? module.default : module);
  } catch (error) {
    const reason = String(error instanceof Error ? error.message : error).split('\nRequire stack')[0]!;
    throw inputError('bad-config', `cannot load ${displayPath(file)}: ${reason.replace(/\s+/g, ' ').trim()}`);
  }
}

/** Reads a config file. Its paths are relative to its own folder, which becomes `cwd`. */
export async function loadConfig(configFile: string): Promise<Options> {
  const file = path.resolve(configFile);
  const text = readText(file);
  const config = /\.json$/i.test(file) ? readJsonObject(file, 'bad-config') : await runConfig(file, text);
  if (!config || typeof config !== 'object' || Array.isArray(config)) {
    throw inputError('bad-config', `${displayPath(file)} does not export an object of options`, {
      remedy: 'write: export default defineConfig({ … })',
    });
  }
  const problems = findOptionProblems(config).map(({ key, message, remedy }): Diagnostic => {
    const at = [...text.matchAll(/[\w$-]+(?=["']?\s*:)/g)].find(([word]) => word === key)?.index;
    const span = at === undefined ? undefined : spanInText(file, text, at, key.length);
    return { severity: 'error', code: 'bad-config', message: `${displayPath(file)}: ${message}`, span, remedy };
  });
  if (problems.length > 0) throw new ClosurizeError(problems);
  const options = config as Options;
  return { ...options, cwd: path.resolve(file, '..', options.cwd ?? '.') };
}
