import Database from "better-sqlite3";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CONTENT, repeat, type ResultRow, run, type BenchOptions } from "./measure.ts";
import { someRuleFile } from "./sample-rule.ts";

/** The change index against git's own walk of the history, in a clone of the tree. */
export function* benchChanges(options: BenchOptions, component: string): Iterable<ResultRow> {
  const clone = join(options.scratch, "clone");
  const database = join(options.scratch, "changes.sqlite");
  const content = (...args: string[]): string[] => [
    ...CONTENT,
    "--root",
    clone,
    "changes",
    ...args,
    "--db",
    database,
  ];
  run(options, ["git", "clone", "--shared", options.tree, clone]);

  const log = repeat(options, () => run(options, ["git", "log", "--raw", "--no-renames"], clone));
  yield { name: "git log --raw --no-renames", ...log };

  const first = repeat(options, () => {
    rmSync(database, { force: true });
    return run(options, content("index"));
  });
  yield {
    name: "first index",
    ...first,
    ratio: `${(first.seconds / log.seconds).toFixed(1)} times git's time`,
  };

  const query = content("query", component);
  run(options, query);
  const firstQuery = repeat(options, () => {
    new Database(database).exec("DELETE FROM answers").close();
    return run(options, query);
  });
  yield { name: "query, index current", ...firstQuery };
  yield { name: "the same, asked again", ...repeat(options, () => run(options, query)) };

  const pickaxe = repeat(options, () =>
    run(
      options,
      ["git", "log", "--no-renames", `-S${component}`, "--", "*.yml", "*.xml", "*.sh", "*.jinja"],
      clone,
    ),
  );
  yield { name: "git log -S, in YAML, XML, Bash and Jinja", ...pickaxe };
  const search = repeat(options, () => run(options, content("search", component)));
  yield {
    name: "search",
    ...search,
    ratio: `${(pickaxe.seconds / search.seconds).toFixed(1)} times as fast`,
  };

  const rule = someRuleFile(clone);
  const afterCommit = repeat(options, (round) => {
    appendFileSync(rule, `\n# Edit ${round}\n`);
    run(
      options,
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
    return run(options, query);
  });
  yield { name: "query after a new commit", ...afterCommit };
}
