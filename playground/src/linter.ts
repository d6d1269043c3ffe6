import type { Methods, Reply, Request, Shader } from "./protocol";

const patienceSeconds = 60;
/** Work that is no longer wanted may run this long, since a new worker has its cost too. */
const graceMilliseconds = 500;

export async function loadLinter(): Promise<WebAssembly.Module> {
  const response = await fetch("linter.wasm");
  if (!response.ok) {
    throw new Error(`linter.wasm did not load (status ${String(response.status)})`);
  }
  // Streaming would need the host to know the file's media type.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The linter in a worker, one request at a time. A worker that traps or lingers is replaced. */
export class Linter {
  private worker: Worker | undefined;
  private lastTurn: Promise<unknown>;

  constructor(private readonly module: Promise<WebAssembly.Module>) {
    this.lastTurn = module.catch(() => undefined);
  }

  /** Rejects with a message for the user, or once `signal` is aborted. */
  ask<Method extends keyof Methods>(
    method: Method,
    shader: Shader,
    given: Methods[Method]["given"],
    signal: AbortSignal,
  ): Promise<Methods[Method]["result"]> {
    const turn = this.lastTurn.then(async () => {
      const module = await this.module;
      signal.throwIfAborted();
      const reply = await this.run(module, { ...shader, ...given, method }, signal);
      if (reply.isSpent) {
        this.worker?.terminate();
        this.worker = undefined;
      }
      signal.throwIfAborted();
      if (reply.error !== undefined) {
        throw new Error(reply.error);
      }
      return reply.result as Methods[Method]["result"];
    });
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  private run(module: WebAssembly.Module, request: Request, signal: AbortSignal): Promise<Reply> {
    const worker = (this.worker ??= new Worker("worker.js"));
    return new Promise((resolve) => {
      const giveUp = (error: string): void => {
        finish({ error, isSpent: true });
      };
      const overdue = `the linter took more than ${String(patienceSeconds)} seconds`;
      let deadline = setTimeout(giveUp, patienceSeconds * 1000, overdue);
      const shorten = (): void => {
        clearTimeout(deadline);
        deadline = setTimeout(giveUp, graceMilliseconds, "cancelled");
      };
      const finish = (reply: Reply): void => {
        clearTimeout(deadline);
        signal.removeEventListener("abort", shorten);
        resolve(reply);
      };
      signal.addEventListener("abort", shorten);
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        finish(data);
      };
      worker.onerror = (): void => {
        giveUp("the worker did not start");
      };
      worker.postMessage({ module, request });
    });
  }
}
