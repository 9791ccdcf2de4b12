import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import { decodeData, type Data } from "../base/data.ts";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import type { OutsideRead } from "./files.ts";
import { newPythonChild } from "./python-child.ts";

export type PythonRequest =
  | { readonly action: "constants"; readonly file: string }
  | {
      readonly action: "preprocess";
      readonly file: string;
      readonly vars: string;
      readonly languages: readonly string[];
    };

export interface PythonFailure {
  readonly kind: string;
  readonly message: string;
  readonly place?: { readonly file: string; readonly line: number } | null;
}

export interface PythonAnswer {
  readonly result?: Data;
  readonly failure?: PythonFailure;
  /** All that the answer depends on, besides the request and its file. */
  readonly read: readonly OutsideRead[];
}

/** An answer as hooks.py gives it. */
interface Reply extends Omit<PythonAnswer, "read"> {
  /** The hook's own file. */
  readonly ownReads: readonly OutsideRead[];
  /** What was read for the first time. A module may keep it and serve any hook, so all later answers depend on it too. */
  readonly newReads: readonly OutsideRead[];
}

interface PendingRequest {
  readonly request: PythonRequest;
  resolve(answer: PythonAnswer): void;
  reject(reason: Error): void;
}

const DEFAULT_HOOK_SECONDS = 10;

function hookSeconds(): number {
  const setting = process.env.CONTENT_HOOK_SECONDS;
  if (!setting) return DEFAULT_HOOK_SECONDS;
  if (/^[1-9]\d*$/.test(setting)) return Number(setting);
  throw new UsageError(`CONTENT_HOOK_SECONDS must be a whole number above 0, not "${setting}"`);
}

/** One long-lived `python3` child, started at the first request. It answers in order. */
export class Python {
  readonly #root: string;
  readonly #layerRoots: readonly string[];
  readonly #allowed: boolean;
  readonly #hookSeconds = hookSeconds();
  #child?: ChildProcessWithoutNullStreams;
  #waiting: PendingRequest[] = [];
  #watchdog?: NodeJS.Timeout;
  #idleSeconds = 0;
  readonly #readSoFar: OutsideRead[] = [];
  /** Most rules give their template the same values in every product. */
  readonly #answers = new Map<string, Promise<PythonAnswer>>();
  /** A hook that hung or killed the child is not run again. */
  readonly #fatal = new Map<string, PythonAnswer>();

  constructor(root: string, layerRoots: readonly string[], allowed: boolean) {
    this.#layerRoots = layerRoots;
    this.#root = root;
    this.#allowed = allowed;
  }

  ask(request: PythonRequest): Promise<PythonAnswer> {
    if (!this.#allowed) {
      return Promise.resolve({
        failure: { kind: "Refused", message: "--no-python forbids it" },
        read: [],
      });
    }
    const key = JSON.stringify(request);
    let answer = this.#answers.get(key);
    answer ??= new Promise((resolve, reject) => this.#send({ request, resolve, reject }));
    this.#answers.set(key, answer);
    return answer;
  }

  /** Starts the child ahead of the first request. It runs nothing of the tree until then. */
  warmUp(): void {
    if (this.#allowed) this.#child ??= this.#start();
  }

  close(): void {
    clearInterval(this.#watchdog);
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #send(waiting: PendingRequest): void {
    const fatal = this.#fatal.get(waiting.request.file);
    if (fatal) return waiting.resolve(fatal);
    this.#waiting.push(waiting);
    (this.#child ??= this.#start()).stdin.write(`${JSON.stringify(waiting.request)}\n`);
  }

  #start(): ChildProcessWithoutNullStreams {
    const child = newPythonChild({ root: this.#root, layerRoots: this.#layerRoots });
    let stderrTail = "";
    child.stderr.on("data", (chunk: Buffer) => (stderrTail = (stderrTail + chunk.toString()).slice(-300)));
    child.stdin.on("error", () => undefined); // The "close" event tells why.
    child.on("error", () => {
      this.close();
      const missing = new UsageError("this tree has Python hooks, and python3 was not found", [
        "apt-get install python3",
      ]);
      for (const { reject } of this.#waiting.splice(0)) reject(missing);
    });
    child.on("close", () => {
      if (child === this.#child) this.#abandon("Crash", `python3 stopped. ${stderrTail}`.trim());
    });
    createInterface({ input: child.stdout }).on("line", (line) => {
      this.#idleSeconds = 0;
      if (child !== this.#child) return;
      const { ownReads, newReads, ...answer } = decodeData(line) as unknown as Reply;
      this.#readSoFar.push(...newReads);
      this.#waiting.shift()?.resolve({ ...answer, read: [...ownReads, ...this.#readSoFar] });
    });
    // Counting ticks, not time, keeps a busy main thread from being taken for a hung hook.
    this.#idleSeconds = 0;
    this.#watchdog = setInterval(() => {
      this.#idleSeconds = this.#waiting.length === 0 ? 0 : this.#idleSeconds + 1;
      if (this.#idleSeconds > this.#hookSeconds)
        this.#abandon("Timeout", `it ran for more than ${this.#hookSeconds} s (CONTENT_HOOK_SECONDS)`);
    }, 1000);
    return child;
  }

  /** Fails the running request, and sends the queued ones to a new child. */
  #abandon(kind: string, message: string): void {
    this.close();
    const unanswered = this.#waiting.splice(0);
    const file = unanswered[0]?.request.file;
    if (file) this.#fatal.set(file, { failure: { kind, message }, read: [...this.#readSoFar] });
    for (const waiting of unanswered) this.#send(waiting);
  }
}
