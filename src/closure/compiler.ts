import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { inputError } from '../diagnostics/diagnostic.js';

export interface CompilerResult {
  /** -1 if a signal ended it. */
  status: number;
  signal?: NodeJS.Signals;
  stdout: string;
  stderr: string;
}

const OLDEST_JAVA = 21;
const CRASHES = ['SIGSEGV', 'SIGILL', 'SIGBUS', 'SIGABRT', 'SIGSYS', 'SIGTRAP', 'SIGFPE'];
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

/** `fault` says why the native binary is of no use. */
function javaCommand(fault: string, remedy: string): string[] {
  const jar = compilerFile('google-closure-compiler-java/compiler.jar');
  const fromHome = process.env.JAVA_HOME && path.join(process.env.JAVA_HOME, 'bin', 'java');
  const java = fromHome && fs.existsSync(path.dirname(fromHome)) ? fromHome : 'java';
  const version = Number(/version "(\d+)/.exec(spawnSync(java, ['-version'], { encoding: 'utf8' }).stderr ?? '')?.[1]);
  if (jar && version >= OLDEST_JAVA) return [java, '-jar', jar];
  const found = version ? `Java ${version} is too old` : 'Java was not found';
  throw inputError('no-compiler', `${fault}, and ${jar ? found : 'its jar is missing'}`, {
    remedy: `${remedy}, or install Java ${OLDEST_JAVA}+`,
  });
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
    child.on('close', (status, signal) => resolve({ status: status ?? -1, signal: signal ?? undefined, ...output }));
  });
}

/** How a compiler ended, in its own first words if it had any. */
export function describeEnd({ status, signal, stderr }: CompilerResult): string {
  return stderr.trim().split('\n')[0] || (signal ?? `exit code ${status}`);
}

/** Whether the binary failed for a reason other than its input: it crashed, or cannot even tell its version. */
async function isBroken(native: string[], { status, signal }: CompilerResult): Promise<boolean> {
  if (signal) return CRASHES.includes(signal);
  return status !== 0 && (await run(native, ['--version'])).status !== 0;
}

/** Runs the native compiler, or the jar where there is none that works on this system. */
export async function runCompiler(args: string[], cwd?: string, onStart?: OnStart): Promise<CompilerResult> {
  const withJava = (fault: string, remedy: string): Promise<CompilerResult> =>
    run(javaCommand(fault, remedy), args, cwd, onStart);
  const native = nativeCommand();
  if (!native) {
    const fault = `Closure Compiler has no native binary for ${process.platform}-${process.arch} here`;
    return withJava(fault, 'reinstall with optional dependencies (npm install --include=optional)');
  }
  const result = await run(native, args, cwd, onStart).catch((error: Error) => error);
  if (!(result instanceof Error) && !(await isBroken(native, result))) return result;
  const end = result instanceof Error ? result.message : describeEnd(result);
  return withJava(
    `Closure Compiler's native binary does not run on this system (${end})`,
    'use a newer system (on Linux, one with glibc)',
  );
}
