// Time limits only end what hangs, so they are far above what a busy machine needs. Speed is the benchmark's concern.

/** For one process that a test starts. */
export const PROCESS_LIMIT_MS = 10 * 60_000;

/** For a test or a hook. It is the longer one, so that a process that hangs is named in the failure. */
export const TEST_LIMIT_MS = 15 * 60_000;
