/**
 * Finds out whether shell scripts parse. The judge is always the real Bash (bash.ts), which gets them in batches
 * (batch.ts). Our own reading of a script (regions.ts) only helps to say where a mistake is (fault.ts), and how a value
 * that is pasted into the script is quoted (pasted-value.ts).
 */
import { createHash } from "node:crypto";
import { BashUnavailable } from "./bash.ts";
import { allParse } from "./batch.ts";
import { findFault, type ShellFault } from "./fault.ts";

interface Request {
  readonly script: string;
  resolve(fault: ShellFault | undefined): void;
  reject(reason: unknown): void;
}

/** Bash 4.2 and later read this. An older one, such as that of macOS, would refuse scripts that are right. */
const MODERN_SYNTAX = "[[ -v name ]] |& : &>>file";

/** A batch of this many characters is worth a process at once, so that Bash works while the caller goes on. */
const FULL_BATCH = 750_000;

/** Gathers the scripts that it is asked about, until there are enough or Bash has nothing else to do. */
export class ShellParser {
  /** By the digest of the script, which would otherwise stay in memory. */
  readonly #verdicts = new Map<string, Promise<ShellFault | undefined>>();
  readonly #waiting: Request[] = [];
  #waitingLength = 0;
  #running = 0;
  #isModern?: boolean;

  /** The first mistake in a script, if it has one. Rejects with `BashUnavailable` if Bash cannot tell. */
  faultIn(script: string): Promise<ShellFault | undefined> {
    const key = createHash("sha1").update(script).digest("binary");
    let verdict = this.#verdicts.get(key);
    if (!verdict) {
      verdict = new Promise((resolve, reject) => this.#waiting.push({ script, resolve, reject }));
      this.#verdicts.set(key, verdict);
      this.#waitingLength += script.length;
      if (this.#waitingLength >= FULL_BATCH) void this.#runBatch();
      else if (this.#waiting.length === 1) setImmediate(() => this.#runIfIdle());
    }
    return verdict;
  }

  #runIfIdle(): void {
    if (this.#running === 0 && this.#waiting.length > 0) void this.#runBatch();
  }

  async #runBatch(): Promise<void> {
    const batch = this.#waiting.splice(0);
    this.#waitingLength = 0;
    this.#running++;
    try {
      await this.#settle(batch);
    } catch (cause) {
      for (const { reject } of batch) reject(cause);
    }
    this.#running--;
    this.#runIfIdle();
  }

  /** A batch that fails says nothing about any one of its scripts, so it is halved until they stand alone. */
  async #settle(batch: readonly Request[]): Promise<void> {
    if (await allParse(batch.map(({ script }) => script))) {
      for (const { resolve } of batch) resolve(undefined);
      return;
    }
    this.#isModern ??= await allParse([MODERN_SYNTAX]);
    if (!this.#isModern) throw new BashUnavailable("the bash on the PATH is older than 4.2");

    const [only] = batch;
    if (only && batch.length === 1) return only.resolve(await findFault(only.script));
    const half = batch.length >> 1;
    await this.#settle(batch.slice(0, half));
    await this.#settle(batch.slice(half));
  }
}
