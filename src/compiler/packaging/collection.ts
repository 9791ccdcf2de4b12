/** Bundles the roles of all products as one Ansible collection: a folder, and the tarball that Galaxy takes. */
import { createHash } from "node:crypto";
import { entriesOf, type ArchivedFile } from "../../base/archive/entries.ts";
import { tarball } from "../../base/archive/tar.ts";
import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import { MIN_ANSIBLE_VERSION } from "../../model/upstream/ansible.ts";
import { DEFAULT_ID_NAMESPACE } from "../../model/upstream/names.ts";
import { dumpNodes, parseNodes } from "../../syntax/yaml/index.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { field, listOf } from "../emit/playbook-task.ts";
import { galaxyName, ROLES_DIR } from "./galaxy-names.ts";

export interface AboutCollection {
  readonly publisher: string;
  readonly idNamespace: string;
  readonly version: string;
  readonly updateUrl?: string;
  /** The text of the tree's licence. */
  readonly licence?: Buffer;
  readonly time: Date;
}

const OUTPUT_DIR = "ansible_collection";
const NAME = "hardening_roles";

/** `roles` are the files of the kind `roles`, by their paths in the output folder. Without any, there is no collection. */
export async function emitCollection(
  roles: readonly { path: string; bytes: Buffer }[],
  about: AboutCollection,
): Promise<OutputFile[]> {
  if (roles.length === 0) return [];
  const namespace = namespaceOf(about);
  const version = semanticVersion(about.version);
  const fullName = `${namespace}.${NAME}`;
  const roleFiles = roles
    .map((file) => inCollection(file, fullName))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  const twice = roleFiles.find(({ path }, index) => path === roleFiles[index - 1]?.path);
  if (twice)
    throw new UsageError(`two products have an Ansible role called "${roleOf(twice)}"`, [
      "rename one of the profiles",
    ]);

  const metas = roleFiles.filter(({ path }) => path.endsWith("/meta/main.yml"));
  const dependencies = [...new Set(metas.flatMap(collectionsNeeded))].sort();
  const info = {
    namespace,
    name: NAME,
    version,
    authors: [about.publisher],
    readme: "README.md",
    tags: ["security", "compliance", "hardening", "scap"],
    description: `Roles that harden systems, from the content of ${about.publisher}.`,
    license: [],
    license_file: about.licence ? "LICENSE" : null,
    dependencies: Object.fromEntries(dependencies.map((name) => [name, "*"])),
    repository: about.updateUrl ?? null,
    documentation: null,
    homepage: null,
    issues: null,
  };
  const files = [
    textFile("README.md", readmeOf(fullName, about.publisher, metas.map(roleOf), dependencies)),
    ...(about.licence ? [{ path: "LICENSE", bytes: about.licence }] : []),
    textFile("meta/runtime.yml", `---\nrequires_ansible: ">=${MIN_ANSIBLE_VERSION}"\n`),
    ...roleFiles,
  ];
  const given = Object.fromEntries(Object.entries(info).filter(([, value]) => value !== null));
  const galaxyFile = textFile("galaxy.yml", `---\n${dumpNodes(parseNodes(JSON.stringify(given)))}`);
  return [
    ...[galaxyFile, ...files].map(({ path, bytes }) => ({
      path: `${OUTPUT_DIR}/ansible_collections/${namespace}/${NAME}/${path}`,
      chunks: [bytes],
    })),
    {
      path: `${OUTPUT_DIR}/${namespace}-${NAME}-${version}.tar.gz`,
      chunks: [await tarball([...manifestsOf(info, files), ...files], about.time)],
    },
  ];
}

/** `com.example` gives `example`. The default id namespace is shared by many publishers, so their name stands in. */
function namespaceOf({ idNamespace, publisher }: AboutCollection): string {
  const source = idNamespace === DEFAULT_ID_NAMESPACE ? publisher : idNamespace.replace(/^[^.]+\./, "");
  const namespace = galaxyName(source);
  if (/^[a-z]/.test(namespace)) return namespace;
  throw new UsageError(
    `"${source}" gives no namespace for the Ansible collection: it must start with a Latin letter`,
    ['set "id_namespace" in content.yml, such as "com.example"'],
  );
}

/** Galaxy takes only semantic versions, so `1.2` becomes `1.2.0`. */
function semanticVersion(version: string): string {
  const [, numbers, suffix] = /^(\d+(?:\.\d+){0,2})((?:-[\da-z.-]+)?(?:\+[\da-z.-]+)?)$/i.exec(version) ?? [];
  if (numbers === undefined)
    throw new UsageError(`an Ansible collection cannot have the version "${version}"`, [
      'set "version" in content.yml to one such as "1.2.3" or "1.2.3-beta.1"',
    ]);
  return [...numbers.split(".").map(Number), 0, 0].slice(0, 3).join(".") + (suffix ?? "");
}

/** Within a collection, the example in a role's README needs the role's full name. */
function inCollection({ path, bytes }: ArchivedFile, fullName: string): ArchivedFile {
  const moved = `roles${path.slice(ROLES_DIR.length)}`;
  if (!path.endsWith("/README.md")) return { path: moved, bytes };
  return textFile(moved, bytes.toString().replace(/^ +- role: /m, `$&${fullName}.`));
}

function roleOf({ path }: ArchivedFile): string {
  return path.split("/")[1] ?? "";
}

function collectionsNeeded({ bytes }: ArchivedFile): string[] {
  return listOf(field(parseNodes(bytes.toString()), "collections")).filter(
    (name) => typeof name === "string",
  );
}

/** FILES.json has the checksum of every file, and MANIFEST.json that of FILES.json. */
function manifestsOf(info: object, files: readonly ArchivedFile[]): ArchivedFile[] {
  const record = (name: string, bytes?: Buffer): object => ({
    name,
    ftype: bytes ? "file" : "dir",
    chksum_type: bytes ? "sha256" : null,
    chksum_sha256: bytes ? createHash("sha256").update(bytes).digest("hex") : null,
    format: 1,
  });
  const jsonFile = (path: string, data: object): ArchivedFile =>
    textFile(path, `${JSON.stringify({ ...data, format: 1 }, null, 1)}\n`);
  const records = entriesOf(files).map(({ path, file }) => record(path.replace(/\/$/, ""), file?.bytes));
  const list = jsonFile("FILES.json", { files: [record("."), ...records] });
  return [
    jsonFile("MANIFEST.json", { collection_info: info, file_manifest_file: record(list.path, list.bytes) }),
    list,
  ];
}

function readmeOf(
  fullName: string,
  publisher: string,
  roles: readonly string[],
  dependencies: readonly string[],
): string {
  const list = (names: readonly string[]): string => names.map((name) => `- \`${name}\``).join("\n");
  const blocks = [
    `# ${fullName}`,
    `A role for each security profile in the content of ${escapeMarkdown(publisher)}. Each has a README that shows its use.`,
    "## Roles",
    list(roles.map((role) => `${fullName}.${role}`)),
    ...(dependencies.length > 0 ? ["## Collections that the roles need", list(dependencies)] : []),
  ];
  return `${blocks.join("\n\n")}\n`;
}

function textFile(path: string, text: string): ArchivedFile {
  return { path, bytes: Buffer.from(text) };
}
