import { describe, expect, test } from "vitest";
import { runAsync, runSync } from "./process.ts";

describe.each([runSync, runAsync])("%o", (run) => {
  const shell = async (script, options = {}) => run("the script", "sh", ["-c", script], options);

  test("gives the status and output of a process that ends by itself", async () => {
    expect(await shell("echo out; echo err >&2; exit 3")).toEqual({
      status: 3,
      stdout: "out\n",
      stderr: "err\n",
    });
  });

  test("says that a time-out is one", async () => {
    await expect(shell("exec sleep 600", { timeout: 100 })).rejects.toThrow(
      "the script timed out after 0.1 s",
    );
  });

  test("gives no result for a process that something else killed, but shows its output", async () => {
    await expect(shell("echo half; kill -KILL $$")).rejects.toThrow(
      /^the script was killed by SIGKILL\n.*\nhalf\n/,
    );
  });

  test("gives no result for a program that does not exist", async () => {
    await expect(async () => run("it", "/no/such/program", [])).rejects.toThrow("ENOENT");
  });
});
