import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

/** Removes what killed processes left in a folder as `<stem><pid>-...`. That of a process still at work must stay. */
export function removeAbandoned(dir: string, stem: string): void {
  for (const name of readdirSync(dir)) {
    const owner = name.startsWith(stem) && /^(\d+)-/.exec(name.slice(stem.length))?.[1];
    if (owner && !isRunning(Number(owner))) rmSync(join(dir, name), { recursive: true, force: true });
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (cause) {
    return (cause as NodeJS.ErrnoException).code === "EPERM";
  }
}
