import { error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import type { Benchmark, BuiltProfile } from "../../model/benchmark.ts";
import { reasonOfSkip } from "../../model/skipped-rules.ts";
import { MIN_ANSIBLE_VERSION } from "../../model/upstream/ansible.ts";
import { parseFragment, textOf } from "../../syntax/xml/fragment.ts";
import { dumpNodes, type YamlNode } from "../../syntax/yaml/index.ts";
import { hasIndependentFixes } from "../emit/independent-fixes.ts";
import type { OutputFile } from "../emit/output-file.ts";
import { planPlaybooks } from "../emit/playbook-plan.ts";
import type { CompiledProduct } from "./compiled-product.ts";
import { licencesOf } from "./documents.ts";
import { galaxyName, ROLES_DIR } from "./galaxy-names.ts";
import { collectionsOfModules } from "./module-collections.ts";
import { roleTasksOf } from "./role-tasks.ts";

interface Role {
  readonly name: string;
  readonly profile: BuiltProfile;
  /** Those that its tasks need. */
  readonly collections: readonly string[];
  /** As an SPDX expression. */
  readonly licence?: string;
}

/** A role for each profile. It does what the profile's playbook does. */
export function emitRoles({ resolution: { session }, benchmark }: CompiledProduct): OutputFile[] {
  if (!benchmark.product.fixLanguages.includes("ansible")) return [];
  const licence = /^SPDX.License.Identifier: *(\S.*)/im
    .exec(licencesOf(session, session.layers)[0] ?? "")?.[1]
    ?.trim();
  const areIndependent = hasIndependentFixes(benchmark.product);
  const profileOfRole = new Map<string, string>();
  return planPlaybooks(benchmark).flatMap((plan) => {
    const { profile } = plan;
    const name = galaxyName(`${benchmark.product.id}_${profile.id}`);
    const rival = profileOfRole.get(name);
    if (rival !== undefined) {
      const message = `the profiles "${rival}" and "${profile.id}" would both be the Ansible role "${name}"`;
      session.report(error("duplicate-id", message, startOf(profile.origin.file), ["rename one of them"]));
    }
    profileOfRole.set(name, profile.id);

    const { tasks, defaults } = roleTasksOf(name, plan, areIndependent);
    const role = { name, profile, licence, collections: collectionsOfModules(tasks) };
    return Object.entries({
      "tasks/main.yml": `---\n${dumpNodes([...tasks], { indentLists: areIndependent })}`,
      "defaults/main.yml": `---\n${dumpNodes(new Map(defaults))}`,
      "vars/main.yml": "---\n# Every variable is in defaults/main.yml, where it can be overridden.\n",
      "meta/main.yml": `---\n${dumpNodes(metaOf(benchmark, role))}`,
      "README.md": readmeOf(benchmark, role),
    }).map(([path, text]) => ({ path: `${ROLES_DIR}/${name}/${path}`, chunks: [text] }));
  });
}

function metaOf({ product, publisher }: Benchmark, { name, profile, collections, licence }: Role): YamlNode {
  const ownTags = [product.id, profile.id].map((id) => galaxyName(id).replaceAll("_", ""));
  const info = new Map<string, YamlNode>([
    ["role_name", name],
    ["author", publisher],
    ["description", textIn(profile.prose.title).trim()],
    ...(licence ? [["license", licence] as const] : []),
    ["min_ansible_version", MIN_ANSIBLE_VERSION],
    ["galaxy_tags", [...new Set(["system", "security", "hardening", "compliance", "scap", ...ownTags])]],
  ]);
  return new Map<string, YamlNode>([
    ["galaxy_info", info],
    ["collections", [...collections]],
    ["dependencies", []],
  ]);
}

function readmeOf(
  { product, publisher, version }: Benchmark,
  { name, profile, collections, licence }: Role,
): string {
  const plain = (text: string): string => escapeMarkdown(text.trim());
  const description = textIn(profile.prose.description);
  const needs = [
    `Ansible ${MIN_ANSIBLE_VERSION} or later`,
    ...collections.map((each) => `The collection \`${each}\``),
  ];
  const skips = profile.skips.map((skip) => `- ${plain(reasonOfSkip(skip))}`);
  const blocks = [
    `# ${plain(textIn(profile.prose.title))}`,
    ...description.split(/\n\s*\n/).map(plain),
    `This role applies the fix of every rule in the profile \`${profile.id}\` of ${plain(product.fullName)}, ` +
      "without scanning the system first. Try it on a system that you can afford to lose.",
    ...(skips.length > 0 ? ["It leaves out what the scanner skips:", skips.join("\n")] : []),
    "## Requirements",
    needs.map((need) => `- ${need}`).join("\n"),
    "## Use",
    ["```yaml", "- hosts: all", "  become: true", "  roles:", `    - role: ${name}`, "```"].join("\n"),
    "## Variables",
    "`defaults/main.yml` has the profile's values, and then a switch for each rule, STIG id, severity and kind of fix. " +
      "A task runs only if all its switches are `true`: with `reboot_required: false`, no fix runs that needs a reboot.",
    "## Origin",
    `Built from version ${plain(version)} of the content of ${plain(publisher)}.` +
      (licence ? ` Licence: ${plain(licence)}.` : ""),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function textIn({ xml }: { readonly xml: string }): string {
  return parseFragment(xml).map(textOf).join("");
}
