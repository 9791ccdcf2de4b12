import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import type { PathReadAhead, PathSupply } from "./tracked-files.ts";

export interface ReadAheadRequest {
  readonly root: string;
  readonly guideDirs: readonly string[];
  readonly port: MessagePort;
}

/**
 * Has another core list and read a tree's guides (read-ahead-thread.ts). A build never waits for it: what has not
 * arrived when it is needed, the build reads itself. So a thread that fails, or cannot start, only costs time.
 */
export class ReadAhead implements PathSupply {
  readonly #channel = new MessageChannel();
  readonly #worker?: Worker;

  constructor(root: string, guideDirs: readonly string[]) {
    const port = this.#channel.port2;
    const workerData: ReadAheadRequest = { root, guideDirs, port };
    const options = { workerData, transferList: [port], execArgv: [] };
    try {
      this.#worker = new Worker(`${PACKAGE_ROOT}/dist/read-ahead.js`, options).on("error", () => undefined);
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === undefined) throw cause;
    }
  }

  take(): readonly PathReadAhead[] | undefined {
    return receiveMessageOnPort(this.#channel.port1)?.message as PathReadAhead[] | undefined;
  }

  close(): void {
    this.#channel.port1.close();
    void this.#worker?.terminate();
  }
}
