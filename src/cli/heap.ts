import { getHeapStatistics, setFlagsFromString } from "node:v8";

/** A product of upstream's size stays below this. */
const LARGE_HEAP_BYTES = 300e6;
/** Several threads together, each with a heap of its own. */
const LARGE_PROCESS_BYTES = 1600e6;
const POLL_MS = 100;

/**
 * Commands are short-lived and allocate much. V8's defaults, made for servers, spend a fifth of a build on growing the
 * heap in small steps and on optimizing that never pays off. A large heap does grow in small steps, as memory then
 * counts for more than time.
 */
export function tuneHeap(): void {
  setFlagsFromString("--semi-space-growth-factor=16 --heap-growing-percent=200 --no-turbo-inlining");
  const poll = setInterval(() => {
    if (getHeapStatistics().used_heap_size > LARGE_HEAP_BYTES)
      setFlagsFromString("--heap-growing-percent=10");
    else if (process.memoryUsage.rss() > LARGE_PROCESS_BYTES) setFlagsFromString("--heap-growing-percent=50");
    else return;
    clearInterval(poll);
  }, POLL_MS).unref();
}
