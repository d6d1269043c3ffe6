import type { Reply, Request } from "./protocol";
import { systemCalls } from "./wasi";

/** See linter/exports.cpp. */
interface Exports {
  memory: WebAssembly.Memory;
  _initialize(): void;
  requestBuffer(size: number): number;
  sourceBuffer(size: number): number;
  answer(): number;
}

/** A module's memory never shrinks, so only a new instance gives it back. */
const mostMemoryKept = 256 << 20;

let instance: Exports | undefined;

async function start(module: WebAssembly.Module): Promise<Exports> {
  const imports = systemCalls(module, () => started.memory);
  const started: Exports = (await WebAssembly.instantiate(module, imports)).exports as unknown as Exports;
  started._initialize();
  return started;
}

function call(linter: Exports, { source, ...request }: Request): Reply {
  const write = (text: string, buffer: "requestBuffer" | "sourceBuffer"): void => {
    const bytes = new TextEncoder().encode(text);
    const address = linter[buffer](bytes.length);
    new Uint8Array(linter.memory.buffer, address).set(bytes);
  };
  write(JSON.stringify(request), "requestBuffer");
  write(source, "sourceBuffer");
  const address = linter.answer();
  const rest = new Uint8Array(linter.memory.buffer, address);
  const reply = JSON.parse(new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)))) as Reply;
  return { ...reply, isSpent: linter.memory.buffer.byteLength > mostMemoryKept };
}

function describeTrap(trap: unknown): string {
  const text = String(trap);
  // Chromium and Safari throw a RangeError, and Firefox an InternalError.
  return /call stack|recursion/i.test(text)
    ? "the shader nests too deeply for a browser's stack; the native program can go deeper"
    : `the linter stopped (${text})`;
}

self.onmessage = async ({ data }: MessageEvent<{ module: WebAssembly.Module; request: Request }>): Promise<void> => {
  try {
    instance ??= await start(data.module);
    postMessage(call(instance, data.request));
  } catch (trap) {
    postMessage({ error: describeTrap(trap), isSpent: true } satisfies Reply);
  }
};
