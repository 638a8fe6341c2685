import { isTerminal, printMessage, showOnOneLine } from './print.js';

const OPTIMISING = 'optimising with Closure Compiler';

/** What the user is told of each phase that `onProgress` announces. */
const WORDS: Record<string, string> = {
  load: 'reading the sources',
  emit: 'compiling TypeScript',
  link: 'bundling',
  names: 'finding the names to keep',
  hide: OPTIMISING,
  closure: OPTIMISING,
  restore: OPTIMISING,
  finish: 'minifying',
  check: 'checking types and writing declarations',
  write: 'writing the output',
};

/** A build that ends sooner leaves only its report in a log. */
const QUIET_MILLISECONDS = 5000;

/** Shows a build's current phase on one line of a terminal. Elsewhere, a long build prints a line for each phase. */
export function progressOfBuild(): (phase: string) => void {
  const start = performance.now();
  let shown: string | undefined;
  return (phase) => {
    const [words, elapsed] = [WORDS[phase] ?? phase, performance.now() - start];
    if (words === shown) return;
    shown = words;
    if (isTerminal()) showOnOneLine(`${words}…`);
    else if (elapsed >= QUIET_MILLISECONDS) printMessage(`[${Math.round(elapsed / 1000)} s] ${words}`);
  };
}
