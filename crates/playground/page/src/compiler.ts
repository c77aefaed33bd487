// One instance of the compiler, in a worker of its own.

import type { FromWorker, Method, Params, Result, ToWorker } from "./protocol";

/** The instance has lost its program. */
export class Crash extends Error {}
/** The worker was ended before it answered. */
export class Ended extends Error {}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Compiler {
  readonly #worker = new Worker("worker.js", { type: "module" });
  readonly #waiting: Waiting[] = [];
  #end: Error | undefined;

  constructor(module: WebAssembly.Module, onOutput?: (text: string) => void) {
    this.#post({ module });
    this.#worker.onerror = () => this.end(new Crash("Cannot start the compiler: worker.js did not load."));
    this.#worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (this.#end) return;
      if ("output" in data) onOutput?.(data.output);
      else if ("result" in data) this.#waiting.shift()?.resolve(data.result);
      else this.#waiting.shift()?.reject("crash" in data ? new Crash(data.crash) : new Error(data.error));
    };
  }

  ask<M extends Method>(method: M, params: Params<M>): Promise<Result<M>> {
    if (this.#end) return Promise.reject(this.#end);
    this.#post({ request: { method, ...params } });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** This works even in an endless loop. */
  end(reason: Error = new Ended()): void {
    this.#end = reason;
    this.#worker.terminate();
    for (const waiting of this.#waiting.splice(0)) waiting.reject(reason);
  }

  #post(message: ToWorker): void {
    this.#worker.postMessage(message);
  }
}
