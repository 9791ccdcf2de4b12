import { setFlagsFromString } from "node:v8";
import { createProgram } from "./program.ts";

const program = createProgram(process.argv.slice(2));

// Commands are short-lived and allocate much. V8's defaults, made for servers, spend a fifth of a build on
// growing the heap in small steps and on optimizing that never pays off.
program.hook("preAction", () =>
  setFlagsFromString("--semi-space-growth-factor=16 --heap-growing-percent=200 --no-turbo-inlining"),
);

// A reader such as `head` may leave early.
process.stdout.on("error", (cause: NodeJS.ErrnoException) => {
  if (cause.code !== "EPIPE") throw cause;
});

await program.parseAsync();
