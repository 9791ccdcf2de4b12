import { posix } from "node:path";
import { shellWord } from "../../base/shell.ts";
import { installFolders } from "../../model/installed-layout.ts";
import { OUTPUT_KINDS } from "../../model/output-kinds.ts";
import type { OutputFile } from "../emit/output-file.ts";
import type { ProductListing } from "./listing.ts";

export interface Installation {
  /** The package's name. */
  readonly name: string;
  /** An absolute path, such as /usr. */
  readonly prefix: string;
}

/** The manual page of a package: its products' profiles, how to scan with them, and where the files are. */
export function emitManPage(
  products: readonly [ProductListing, ...ProductListing[]],
  { name, prefix }: Installation,
  time: Date,
): OutputFile {
  const [{ publisher, version, updateUrl }] = products;
  const folders = installFolders(name);
  const kinds = new Set(products.flatMap(({ files }) => files.map(({ kind }) => kind)));
  const lines = [
    `.TH "${text(name.toUpperCase())}" 8 ${time.toISOString().slice(0, 10)} "${text(`${publisher} ${version}`)}"`,
    // Hyphenation would put a "-" into ids and paths, which readers copy.
    ".nh",
    ".ad l",
    ".SH NAME",
    `${text(name)} \\- security baselines, with checks and fixes, in SCAP formats`,
    ".SH DESCRIPTION",
    "Each product below has a data stream, which holds its rules and profiles.",
    "A profile is the set of rules and values that one security policy calls for.",
    "A scanner evaluates a system against a profile, and can apply the fixes of the rules that fail.",
    "Fixes change the system: try them on a copy first.",
    ...products.flatMap(productSection),
    ...examples(products, posix.join(prefix, folders.datastream)),
    ...(kinds.size > 0 ? [".SH FILES"] : []),
    ...[...kinds].flatMap((kind) => [
      ".TP",
      `.I "${text(posix.join(prefix, folders[kind]))}"`,
      `${text(OUTPUT_KINDS[kind].holds)}.`,
    ]),
    ".SH SEE ALSO",
    ".BR oscap (8)",
    ...(updateUrl === undefined ? [] : [".PP", "Newer versions are published at", text(updateUrl)]),
  ];
  return { path: `${name}.8`, chunks: [`${lines.join("\n")}\n`] };
}

function streamsOf({ files }: ProductListing): string[] {
  return files.flatMap(({ kind, path }) => (kind === "datastream" ? path : []));
}

function productSection(product: ProductListing): string[] {
  const streams = streamsOf(product).map((file) => `\\fI${text(file)}\\fR`);
  return [
    `.SH "PROFILES OF ${text(product.fullName.toUpperCase())}"`,
    ...(streams.length > 0 ? [`They are in ${streams.join(" and ")}.`] : []),
    ...product.profiles.flatMap(({ id, title, description }) => [
      ".TP 4",
      `.B "${text(title)}"`,
      `.I "${text(id)}"`,
      ...description
        .split(/\n\s*\n/)
        .map(text)
        .flatMap((paragraph) => (paragraph ? [".IP", paragraph] : [])),
    ]),
  ];
}

function examples(products: readonly ProductListing[], folder: string): string[] {
  const product = products.find((each) => each.profiles.length > 0 && streamsOf(each).length > 0);
  const [profile] = product?.profiles ?? [];
  const [file] = product ? streamsOf(product) : [];
  if (!profile || file === undefined) return [];
  const stream = text(shellWord(posix.join(folder, file)));
  return [
    ".SH EXAMPLES",
    "To list the profiles of a data stream:",
    ...[".IP", ".EX", "oscap info \\e", `  ${stream}`, ".EE"],
    ".PP",
    "To scan this system, as root, and write a report:",
    ...[".IP", ".EX", "oscap xccdf eval \\-\\-report report.html \\e"],
    ...[`  \\-\\-profile ${text(profile.id)} \\e`, `  ${stream}`, ".EE"],
  ];
}

/** Characters that roff would read as markup, or replace with typographic ones. */
const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\e",
  "-": "\\-",
  '"': "\\(dq",
  "'": "\\(aq",
  "`": "\\(ga",
  "^": "\\(ha",
  "~": "\\(ti",
};

/** Text as one line of roff that holds no request and no escape of its author's. */
function text(source: string): string {
  const codeOf = (character: string): string =>
    (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return source
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
    .replace(/[\\"'`^~-]|[^ -~]/gu, (character) => ESCAPES[character] ?? `\\[u${codeOf(character)}]`)
    .replace(/^\./, "\\&.");
}
