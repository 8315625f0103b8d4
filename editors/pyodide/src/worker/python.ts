import { loadPyodide, type PyodideAPI } from "pyodide";
import type { Death } from "../threads.js";

// Filled in by build.mjs.
declare const FILE_BYTES: Record<string, number>;
declare const LOCK_FILE: string;

type Options = NonNullable<Parameters<typeof loadPyodide>[0]>;

const PACKAGES = "lanthorn.zip";
const WASM_PAGE_BYTES = 1 << 16;

export const isNode = typeof process === "object" && typeof process.versions.node === "string";

/** Starts Python, with our packages on its path. */
export async function startPython(onProgress: (fraction: number) => void): Promise<PyodideAPI> {
  const folder = new URL(".", import.meta.url);
  const { indexURL, packages, failure } = isNode ? await fromDisk(folder) : fromNetwork(folder, onProgress);
  const start = async () => {
    const glue = (await import(new URL("pyodide.asm.js", folder).href)) as {
      default: Options["createPyodideModule"];
    };
    const options = { indexURL, createPyodideModule: glue.default, lockFileContents: LOCK_FILE };
    const python = await loadPyodide({ ...options, env: { PYTHONPATH: `/${PACKAGES}` } });
    const files = python.FS as { writeFile(path: string, data: Uint8Array): void };
    files.writeFile(`/${PACKAGES}`, new Uint8Array(await packages));
    // The archive was not there when Python first looked.
    python.runPython("import sys; sys.path_importer_cache.clear()");
    return python;
  };
  // Pyodide only logs a file that fails to load, and then waits for ever.
  return Promise.race([start(), failure]);
}

interface Files {
  indexURL: string;
  packages: Promise<ArrayBuffer | Uint8Array>;
  failure: Promise<never>;
}

async function fromDisk(folder: URL): Promise<Files> {
  const { readFile, stat } = await import("node:fs/promises");
  const { fileURLToPath } = await import("node:url");
  const { createRequire } = await import("node:module");
  // Without this Pyodide imports the package `ws`, which only sockets need.
  Object.assign(globalThis, { require: createRequire(import.meta.url) });
  for (const [name, bytes] of Object.entries(FILE_BYTES)) {
    if ((await stat(new URL(name, folder))).size !== bytes) throw new Error(`${name} is damaged`);
  }
  const packages = readFile(new URL(PACKAGES, folder));
  return { indexURL: fileURLToPath(folder), packages, failure: new Promise(() => undefined) };
}

/** Fetches every file at once, counts the bytes, and hands Pyodide each response when it asks. */
function fromNetwork(folder: URL, onProgress: (fraction: number) => void): Files {
  const total = Object.values(FILE_BYTES).reduce((sum, bytes) => sum + bytes);
  let arrived = 0;
  const count = (bytes: number) => onProgress((arrived += bytes) / total);
  const downloads = new Map<string, Promise<Response>>();
  const failure = new Promise<never>((_, fail) => {
    for (const name of Object.keys(FILE_BYTES)) {
      const url = new URL(name, folder).href;
      downloads.set(url, download(url, name, count, fail));
    }
  });
  const take = (url: string | URL | Request) => {
    const address = url instanceof Request ? url.url : url.toString();
    const response = downloads.get(address);
    downloads.delete(address);
    return response ?? Promise.reject(new Error(`${address} is not part of the bundle`));
  };
  globalThis.fetch = take;
  const packages = take(new URL(PACKAGES, folder)).then((response) => response.arrayBuffer());
  return { indexURL: folder.href, packages, failure };
}

async function download(
  url: string,
  name: string,
  count: (bytes: number) => void,
  fail: (error: Error) => void,
): Promise<Response> {
  const response = await fetch(url).catch(() => undefined);
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      length += chunk.length;
      count(chunk.length);
      stream.enqueue(chunk);
    },
    flush() {
      if (length !== FILE_BYTES[name]) fail(new Error(`${name} is damaged`));
    },
  });
  let length = 0;
  const unfetched = () => fail(new Error(`${name} could not be fetched`));
  if (response?.ok && response.body) response.body.pipeTo(counter.writable).catch(unfetched);
  else unfetched();
  // Not every host knows this type, and WebAssembly insists on it.
  return new Response(counter.readable, { headers: { "Content-Type": "application/wasm" } });
}

/** WebAssembly has no limit of memory that can be changed, so its growth is watched. */
export function watchMemory(onGrowth: (bytes: number) => void): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const grow = WebAssembly.Memory.prototype.grow;
  WebAssembly.Memory.prototype.grow = function (this: WebAssembly.Memory, pages: number) {
    onGrowth(this.buffer.byteLength + pages * WASM_PAGE_BYTES);
    return grow.call(this, pages);
  };
}

const SIGINT = 2;
const POLLS_FOR_EACH_LOOK_AT_THE_CLOCK = 200;

/**
 * Raises KeyboardInterrupt in Python, once, when time is up.
 *
 * Pyodide polls element 0 of a buffer, which is meant to be shared with another thread. Sharing needs headers
 * that plain hosts do not send, so here that element is a getter that reads the clock.
 */
export class Deadline {
  hasPassed = false;
  private time = Infinity;
  private polls = 0;

  constructor(python: PyodideAPI) {
    const buffer = Object.defineProperty({}, 0, { get: () => this.poll(), set: () => undefined });
    python.setInterruptBuffer(buffer as Uint8Array);
  }

  set(seconds: number): void {
    this.time = performance.now() + seconds * 1000;
    this.hasPassed = false;
  }

  private poll(): number {
    if (this.hasPassed || ++this.polls % POLLS_FOR_EACH_LOOK_AT_THE_CLOCK !== 0) return 0;
    this.hasPassed = performance.now() > this.time;
    return this.hasPassed ? SIGINT : 0;
  }
}

export function deathBy(error: unknown): Death {
  // The last line of a traceback says the most.
  const detail = (error instanceof Error ? error.message : String(error)).trim().split("\n").at(-1) ?? "";
  if (/call stack|too much recursion|stack overflow|RecursionError/i.test(detail))
    return { cause: "depth", detail };
  return { cause: /MemoryError|out of memory/i.test(detail) ? "memory" : "other", detail };
}
