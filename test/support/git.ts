import { execFileSync } from "node:child_process";
import { scratch, writeFiles } from "./tree.ts";

/** A real repository on the branch `main`. Each commit is one day after the last, from 2020-01-01. */
export function makeRepository(root = scratch()) {
  let day = 0;
  const git = (...args) => {
    const date = new Date(Date.UTC(2020, 0, day, 12)).toISOString();
    return execFileSync("git", ["-c", "user.name=Author", "-c", "user.email=author@example.org", ...args], {
      cwd: root,
      encoding: "utf8",
      stdio: "pipe",
      env: {
        PATH: process.env.PATH,
        GIT_CONFIG_NOSYSTEM: "1",
        GIT_AUTHOR_DATE: date,
        GIT_COMMITTER_DATE: date,
      },
    }).trim();
  };

  /** Writes the files (null removes one), commits everything but `build/`, and gives the hash. */
  const commit = (message, files = {}, author = "Author") => {
    day += 1;
    writeFiles(root, files);
    git("add", "--all");
    git("commit", "--quiet", "--allow-empty", `--author=${author} <author@example.org>`, "-m", message);
    return git("rev-parse", "HEAD");
  };

  /** Runs `work` on a new branch, and merges that with this message. */
  const merge = (message, work) => {
    const base = git("branch", "--show-current");
    const branch = `${base}-${day}`;
    git("switch", "--quiet", "--create", branch);
    work();
    git("switch", "--quiet", base);
    day += 1;
    git("merge", "--quiet", "--no-ff", "-m", message, branch);
    return git("rev-parse", "HEAD");
  };

  /** One commit, merged as GitHub does it. */
  const pullRequest = (number, title, files, author = "Author") =>
    merge(`Merge pull request #${number} from fork/topic\n\n${title}`, () => commit("Work", files, author));

  git("init", "--quiet", "--initial-branch=main");
  writeFiles(root, { ".git/info/exclude": "build/\n" });
  return { root, git, commit, merge, pullRequest };
}
