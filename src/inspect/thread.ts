import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { ClosurizeError } from '../diagnostics/diagnostic.js';
import type { ResolvedOptions } from '../project/options.js';
import type { Surface } from './describe-surface.js';

export interface Request {
  options: Omit<ResolvedOptions, 'onProgress'>;
  replyTo: MessagePort;
}

export type Reply = { surface: Surface } | { failure: Pick<ClosurizeError, 'diagnostics' | 'exitCode'> };

/** By way of the parent folder, so that the path also holds for the command's joined modules. */
const SCRIPT = new URL('../inspect/worker.js', import.meta.url);

function start(isReused: boolean): Worker | undefined {
  try {
    // Flags such as --input-type and --require are meant for the host's own script.
    return new Worker(SCRIPT, { workerData: { isReused }, execArgv: [] });
  } catch {
    return undefined;
  }
}

/** Runs `worker.ts`. Unless it is reused, it ends after one reply, which frees its memory. */
export class InspectionThread {
  #worker?: Worker;

  constructor(isReused: boolean) {
    this.#worker = start(isReused);
    // The thread's end closes the port that it was to reply to, and the caller then meets the same fault itself.
    this.#worker?.on('error', () => {}).on('exit', () => (this.#worker = undefined));
  }

  get isRunning(): boolean {
    return this.#worker !== undefined;
  }

  /** `result` gives nothing if the thread ends without a reply. */
  inspect(options: ResolvedOptions): { checkpoint(): void; result(): Promise<Surface | undefined> } {
    const { port1: replies, port2: replyTo } = new MessageChannel();
    let reply: Reply | undefined;
    const closed = new Promise((resolve) => replies.on('message', (sent) => (reply = sent)).on('close', resolve));
    if (!this.#worker) replyTo.close();
    this.#worker?.postMessage({ options: { ...options, onProgress: undefined }, replyTo }, [replyTo]);

    const checkpoint = (): void => {
      reply ??= receiveMessageOnPort(replies)?.message;
      if (reply && 'failure' in reply) throw new ClosurizeError(reply.failure.diagnostics, reply.failure.exitCode);
    };
    return {
      checkpoint,
      async result() {
        await closed;
        checkpoint();
        return reply && 'surface' in reply ? reply.surface : undefined;
      },
    };
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
  }
}
