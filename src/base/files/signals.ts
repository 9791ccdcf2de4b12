import { isMainThread } from "node:worker_threads";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let holds = 0;

/**
 * Runs synchronous work to its end. A signal to stop that comes meanwhile takes effect afterwards, because Node calls
 * a listener only from the event loop. A worker thread cannot listen to signals, and has no such protection.
 */
export function withoutInterruption<T>(work: () => T): T {
  if (!isMainThread) return work();
  if (holds++ === 0) for (const signal of STOP_SIGNALS) process.prependListener(signal, passOn);
  try {
    return work();
  } finally {
    // The event loop polls for signals between two `setImmediate` turns. Removing the listener sooner would lose one.
    setImmediate(() =>
      setImmediate(() => {
        if (--holds === 0) for (const signal of STOP_SIGNALS) process.off(signal, passOn);
      }),
    );
  }
}

/** Unless the program has a listener of its own, the signal ends the process as it would have at once. */
function passOn(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  process.off(signal, passOn);
  process.kill(process.pid, signal);
}
