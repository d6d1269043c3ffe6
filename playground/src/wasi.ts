const success = 0;
const badDescriptor = 8;
const notImplemented = 52;

/** The system calls that the C library links in. There is a clock, and no file or environment. */
export function systemCalls(module: WebAssembly.Module, memory: () => WebAssembly.Memory): WebAssembly.Imports {
  const view = (): DataView => new DataView(memory().buffer);
  const known: WebAssembly.ModuleImports = {
    clock_time_get(_clock: number, _precision: bigint, time: number): number {
      view().setBigUint64(time, BigInt(Math.round(performance.now() * 1e6)), true);
      return success;
    },
    environ_sizes_get(count: number, bytes: number): number {
      view().setUint32(count, 0, true);
      view().setUint32(bytes, 0, true);
      return success;
    },
    environ_get: () => success,
    fd_prestat_get: () => badDescriptor,
    proc_exit(status: number): never {
      throw new Error(`exit status ${String(status)}`);
    },
  };
  const calls = WebAssembly.Module.imports(module).map(
    ({ name }) => [name, known[name] ?? ((): number => notImplemented)] as const,
  );
  return { wasi_snapshot_preview1: Object.fromEntries(calls) };
}
