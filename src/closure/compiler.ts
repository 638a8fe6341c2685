import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';

export interface CompilerResult {
  status: number;
  stdout: string;
  stderr: string;
}

const OLDEST_JAVA = 21;
const PLATFORMS: Partial<Record<NodeJS.Platform, string>> = { linux: 'linux', darwin: 'macos', win32: 'windows' };

/** Resolves from the compiler's own package, because strict installers hide its dependencies from ours. */
function compilerFile(specifier: string): string | undefined {
  try {
    return createRequire(createRequire(import.meta.url).resolve('google-closure-compiler')).resolve(specifier);
  } catch {
    return undefined;
  }
}

function nativeCommand(): string[] | undefined {
  const architecture = process.platform === 'linux' && process.arch === 'arm64' ? '-arm64' : '';
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const file = compilerFile(`google-closure-compiler-${PLATFORMS[process.platform]}${architecture}/compiler${suffix}`);
  return file ? [file] : undefined;
}

function javaCommand(): string[] {
  const jar = compilerFile('google-closure-compiler-java/compiler.jar');
  const fromHome = process.env.JAVA_HOME && path.join(process.env.JAVA_HOME, 'bin', 'java');
  const java = fromHome && fs.existsSync(path.dirname(fromHome)) ? fromHome : 'java';
  const version = Number(/version "(\d+)/.exec(spawnSync(java, ['-version'], { encoding: 'utf8' }).stderr ?? '')?.[1]);
  if (jar && version >= OLDEST_JAVA) return [java, '-jar', jar];
  const found = version ? `Java ${version} is too old` : 'Java was not found';
  throw inputError(
    'no-compiler',
    `Closure Compiler has no native binary for ${process.platform}-${process.arch} here, and ${jar ? found : 'its jar is missing'}`,
    {
      remedy: `reinstall with optional dependencies (npm install --include=optional), or install Java ${OLDEST_JAVA}+`,
    },
  );
}

type OnStart = (compiler: ChildProcess) => void;

function run(
  [program, ...leading]: string[],
  args: string[],
  cwd?: string,
  onStart?: OnStart,
): Promise<CompilerResult> {
  return new Promise((resolve, reject) => {
    const child = spawn(program!, [...leading, ...args], { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
    onStart?.(child);
    const output = { stdout: '', stderr: '' };
    child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text));
    child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text));
    child.on('error', reject);
    child.on('close', (status) => resolve({ status: status ?? -1, ...output }));
  });
}

/** Runs the native compiler, or the jar where there is none that starts. A killed compiler has status -1. */
export async function runCompiler(args: string[], cwd?: string, onStart?: OnStart): Promise<CompilerResult> {
  const native = nativeCommand();
  const result = native && (await run(native, args, cwd, onStart).catch(() => undefined));
  return result ?? run(javaCommand(), args, cwd, onStart);
}
