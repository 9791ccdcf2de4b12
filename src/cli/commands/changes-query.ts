import { InvalidArgumentError, type Command } from "commander";
import { setFlagsFromString } from "node:v8";
import type { ChangeIndex } from "../../history/open.ts";
import type { Filters } from "../../history/query/result.ts";
import { withChangeIndex } from "../change-index.ts";
import { DB_OPTION } from "../index-options.ts";
import { invoke, withExamples } from "../invocation.ts";

interface Flags extends Filters {
  readonly db?: string;
  readonly all?: boolean;
}

/** The length of the recent log, and of one that the user has narrowed. */
const DEFAULT_ROWS = 10;
const FILTERED_ROWS = 30;

export function addChangesQueryCommand(parent: Command): void {
  const command = parent
    .command("query")
    .description(
      "show a component's episodes, its declared changes with their reactions, and its recent history",
    )
    .argument("<name>", "a component, a package or a rule")
    .option("--episode <topic>", "tell one episode, oldest first")
    .option("--since <date|tag>", "only changes from this date on, or after this tag")
    .option("--until <date|tag>", "only changes up to this date, or in this tag")
    .option("--rule <id>", "only changes that bear on this rule")
    .option("-p, --product <id>", "leave out changes to other products' files alone")
    .option("--kind <kind>", "only this relation (rule, variable, ...) or kind of declared change")
    .option("--grep <words>", "search titles, messages and declared summaries")
    .option(
      "-n, --limit <n>",
      `at most this many changes (default: ${DEFAULT_ROWS}, or ${FILTERED_ROWS} with a filter; all with --json)`,
      parseLimit,
    )
    .option("--all", "show every change, with sweeps, selections and shared code")
    .option(...DB_OPTION)
    .action((name: string, flags: Flags) =>
      invoke(command, async (invocation) => {
        const { terminal } = invocation;
        const [{ findChanges, queryChanges }, { formatEpisode, formatResult }, { storedAnswer }] =
          await Promise.all([
            import("../../history/query.ts"),
            import("../../history/query/text.ts"),
            import("../../history/query/stored-answers.ts"),
          ]);
        const answer = (index: ChangeIndex): void => {
          // A query ends before V8's optimizer pays off, and at exit the process would wait for the optimizer.
          setFlagsFromString("--no-opt");
          const { all, kind, grep, episode, since, until, rule, product } = flags;
          const isSearch = kind !== undefined || grep !== undefined;
          const rows =
            isSearch || (since ?? until ?? rule ?? product) !== undefined ? FILTERED_ROWS : DEFAULT_ROWS;
          const format = episode === undefined ? formatResult : formatEpisode;
          const view = {
            fold: !all && !isSearch,
            limit: flags.limit ?? (all || episode !== undefined ? Infinity : rows),
            showsEpisodes: !isSearch,
            width: process.stdout.columns || Infinity,
            paint: terminal.paint,
          };
          const question = { name, flags, width: view.width, colours: view.paint("bold", "") };
          terminal.result(terminal.json ? queryChanges(index, name, flags) : {}, () =>
            storedAnswer(index, question, () =>
              // The text view folds first and limits afterwards, so that it can count what it leaves out.
              format(findChanges(index, name, { ...flags, limit: undefined }), view),
            ),
          );
        };
        await withChangeIndex(invocation, flags, answer, { focus: name });
        return true;
      }),
    );
  withExamples(
    command,
    "content changes query openssh",
    "content changes query openssh --episode sshd_config.d",
    "content changes query openssh --grep ClientAliveCountMax --since 2021",
    "content changes query sshd_set_keepalive --all --json",
  );
}

function parseLimit(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}
