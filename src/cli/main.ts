/**
 * The `content` command. Only this folder prints or exits.
 *
 * - `program.ts` lists the commands. Each file in `commands/` declares flags, calls into the other folders, and
 *   prints.
 * - `invocation.ts` finds the tree, and turns a command's result or error into an exit code.
 * - `refactoring.ts` prints or applies the plan of a command that edits the tree.
 * - `library/` is the entry for other programs, and `worker.ts` for the threads of a build.
 */
import { tuneHeap } from "./heap.ts";
import { createProgram } from "./program.ts";
import { exitWithError, watchOutput } from "./system-failures.ts";

watchOutput();
process.on("uncaughtException", exitWithError);

const program = createProgram(process.argv.slice(2));

program.hook("preAction", tuneHeap);

program.parseAsync().catch(exitWithError);
