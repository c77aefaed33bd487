// Runs the WebAssembly module off the page's thread. `../../src/exports.rs` is the other side.

import type { FromWorker, ToWorker } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): void;
}

let module: WebAssembly.Module;
let instance: Exports | undefined;
let panicMessage: string | undefined;

const send = (message: FromWorker): void => postMessage(message);
/** It keeps the start of a character that is split between two writes. */
const outputDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

function instantiate(): Exports {
  // Addresses arrive as signed numbers.
  const bytes = (start: number, length: number) => new Uint8Array(exports.memory.buffer, start >>> 0, length);
  const text = (start: number, length: number) => new TextDecoder().decode(bytes(start, length));
  const page = {
    output(start: number, length: number) {
      send({ output: outputDecoder.decode(bytes(start, length), { stream: true }) });
    },
    panicked(start: number, length: number) {
      panicMessage = text(start, length);
    },
    reply(start: number, length: number) {
      const unfinished = outputDecoder.decode();
      if (unfinished) send({ output: unfinished });
      send(JSON.parse(text(start, length)) as FromWorker);
    },
  };
  const exports = new WebAssembly.Instance(module, { page }).exports as unknown as Exports;
  return exports;
}

/** Half of a surrogate pair would be written as an escape that Rust refuses. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

function answer(request: object): void {
  instance ??= instantiate();
  const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  const start = instance.reserve(json.length) >>> 0;
  new Uint8Array(instance.memory.buffer, start, json.length).set(json);
  instance.answer();
}

function explain(error: unknown): string {
  if (panicMessage) return `ifj23 hit a bug of its own (${panicMessage}). Please report it.`;
  if (/call stack|recursion/i.test(String(error))) {
    return "This program nests too deeply for the browser's stack. The command line can compile it.";
  }
  return `The compiler stopped, probably for lack of memory (${String(error)}).`;
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    module = data.module;
    return;
  }
  try {
    answer(data.request);
  } catch (error) {
    send({ crash: explain(error) });
    // A trap leaves the instance's memory half changed.
    instance = panicMessage = undefined;
  }
};
