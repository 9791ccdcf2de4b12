import { existsSync, readdirSync, readFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../../base/package-root.ts";
import { digest } from "./tracked-files.ts";

/** The folders of this package, besides its bundle, that a build reads. */
const DATA_FOLDERS = ["assets", "python"];

/** Differs between any two builds of the tool that could give different output. */
export function toolVersion(): string {
  const entriesIn = (folder: string): string[] =>
    existsSync(`${PACKAGE_ROOT}/${folder}`)
      ? readdirSync(`${PACKAGE_ROOT}/${folder}`, { recursive: true, encoding: "utf8" }).sort()
      : [];
  const data = DATA_FOLDERS.flatMap((folder) =>
    entriesIn(folder)
      .filter((name) => /\.\w+$/.test(name))
      .map((name) => `${folder}/${name}`),
  );
  const texts = ["package.json", ...data].map((file) => readFileSync(`${PACKAGE_ROOT}/${file}`, "utf8"));
  // The bundle's files are named for their content.
  return digest([process.version, ...entriesIn("dist"), ...texts].join("\0"));
}
