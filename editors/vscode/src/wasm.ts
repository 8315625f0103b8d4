// The server on Python compiled to WebAssembly, for a machine that has no Python of its own.

import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  Disposable,
  type Message,
  type MessageTransports,
} from "vscode-languageclient/node";
import { nodeThreads } from "../../pyodide/src/node";
import { BundledServer } from "../../pyodide/src/server";

class Reader extends AbstractMessageReader {
  hear: DataCallback | undefined;

  listen(callback: DataCallback): Disposable {
    this.hear = callback;
    return Disposable.create(() => (this.hear = undefined));
  }

  close(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly server: BundledServer) {
    super();
  }

  write(message: Message): Promise<void> {
    // As over a pipe: what is undefined is left out, and what has a toJSON is converted.
    this.server.send(JSON.parse(JSON.stringify(message)) as Parameters<BundledServer["send"]>[0]);
    return Promise.resolve();
  }

  end(): void {
    this.server.dispose();
  }
}

export function startWasmServer(folder: string, failed: (reason: string) => void): MessageTransports {
  const reader = new Reader();
  const server = new BundledServer(nodeThreads(folder), {
    message: (message) => reader.hear?.(message),
    failed(reason) {
      failed(reason);
      reader.close();
    },
  });
  return { reader, writer: new Writer(server) };
}
