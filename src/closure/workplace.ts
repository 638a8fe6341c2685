// The compiler and its temporary folder must not outlive this process. A listener for signals could see to that, but
// Node would then put each signal off until the type check that runs meanwhile pauses, which may be never. So a shell
// waits for its input to close, as it does however this process ends, and then cleans up.
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onExit } from 'signal-exit';

const SHELL = '/bin/sh';

/** Each line of input is the id of the compiler's process, or empty once that has ended. */
const CLEAN_UP = 'while read -r line; do id=$line; done; [ -n "$id" ] && kill -9 "$id"; command -p rm -rf -- "$1"';

/** A temporary folder, and the compiler that works in it. */
export class Workplace {
  readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'closurize-'));
  readonly #shell?: ChildProcess;
  readonly #stopListening?: () => void;
  #compiler?: ChildProcess;

  constructor() {
    if (process.platform === 'win32' || !fs.existsSync(SHELL)) {
      this.#stopListening = onExit(() => this.close());
      return;
    }
    // Detached, so that Ctrl-C in a terminal does not reach it.
    this.#shell = spawn(SHELL, ['-c', CLEAN_UP, 'closurize', this.folder], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env: {},
    });
    // A build can do without the shell: `close` cleans up after one that ends normally.
    this.#shell.on('error', () => {}).stdin?.on('error', () => {});
  }

  track(compiler: ChildProcess): void {
    this.#compiler = compiler;
    this.#shell?.stdin?.write(`${compiler.pid ?? ''}\n`);
    compiler.on('exit', () => this.#shell?.stdin?.write('\n'));
  }

  close(): void {
    // The compiler is stopped first, or it could make the folder again.
    this.#compiler?.kill('SIGKILL');
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    this.#shell?.kill('SIGKILL');
    this.#stopListening?.();
  }
}
