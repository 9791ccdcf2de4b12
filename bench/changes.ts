import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CONTENT, repeat, type Row, run, type Setting } from "./measure.ts";
import { someRuleFile } from "./sample-rule.ts";

/** The change index against git's own walk of the history, in a clone of the tree. */
export function* benchChanges(setting: Setting, component: string): Iterable<Row> {
  const clone = join(setting.scratch, "clone");
  const database = join(setting.scratch, "changes.sqlite");
  const content = (...args: string[]): string[] => [
    ...CONTENT,
    "--root",
    clone,
    "changes",
    ...args,
    "--db",
    database,
  ];
  run(setting, ["git", "clone", "--shared", setting.tree, clone]);

  const log = repeat(setting, () => run(setting, ["git", "log", "--raw", "--no-renames"], clone));
  yield { name: "git log --raw --no-renames", ...log };

  const first = repeat(setting, () => {
    rmSync(database, { force: true });
    return run(setting, content("index"));
  });
  yield {
    name: "first index",
    ...first,
    ratio: `${(first.seconds / log.seconds).toFixed(1)} times git's time`,
  };

  const query = content("query", component);
  run(setting, query);
  yield { name: "query, index current", ...repeat(setting, () => run(setting, query)) };

  const rule = someRuleFile(clone);
  const afterCommit = repeat(setting, (round) => {
    appendFileSync(rule, `\n# Edit ${round}\n`);
    run(
      setting,
      [
        "git",
        "-c",
        "user.name=bench",
        "-c",
        "user.email=bench@localhost",
        "commit",
        "-m",
        "Edit a rule",
        rule,
      ],
      clone,
    );
    return run(setting, query);
  });
  yield { name: "query after a new commit", ...afterCommit };
}
