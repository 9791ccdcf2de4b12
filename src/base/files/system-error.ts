import { getSystemErrorMap } from "node:util";

/** True for what the operating system refused, as opposed to a fault in this program. */
export function isSystemError(cause: unknown): cause is NodeJS.ErrnoException {
  return cause instanceof Error && "syscall" in cause && "code" in cause;
}

/** Such as "no space left on device (ENOSPC)". Node's own message names the call, and often a temporary file. */
export function reasonOf({ errno, code, message }: NodeJS.ErrnoException): string {
  const description = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  return description ? `${description} (${code})` : message;
}

/** Runs a step, and returns false if the operating system refused it. Any other error is thrown. */
export function succeeds(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch (cause) {
    if (isSystemError(cause)) return false;
    throw cause;
  }
}
