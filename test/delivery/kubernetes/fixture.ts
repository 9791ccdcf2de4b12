import { existsSync, readdirSync, readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";
import { content } from "../../support/cli.ts";
import { makeTree, profile, rule } from "../../support/tree.ts";

export const apiServer = (spec, metadata = "") =>
  `apiVersion: config.openshift.io/v1\nkind: APIServer\nmetadata: {name: cluster, ${metadata}}\nspec: ${spec}\n`;
export const configMap = (data, metadata = "") =>
  `apiVersion: v1\nkind: ConfigMap\nmetadata: {name: settings, namespace: web, ${metadata}}\ndata: ${data}\n`;
export const daemonSet = (pod) =>
  `apiVersion: apps/v1\nkind: DaemonSet\nmetadata: {name: proxy, namespace: web}\nspec: {template: {spec: ${pod} } }\n`;
export const forNodes = (kind, spec) =>
  `apiVersion: machineconfiguration.openshift.io/v1\nkind: ${kind}\nspec:\n  ${spec}\n`;
export const ignition = (config, version = "3.1.0") =>
  forNodes("MachineConfig", `config: {ignition: {version: ${version}}, ${config} }`);
export const file = (source, path = "/etc/a") =>
  ignition(
    `storage: {files: [{path: ${path}, mode: 0600, overwrite: yes, contents: {source: "${source}"}}]}`,
  );

/** A DaemonSet as a cluster has it before any fix. */
export const PROXY = {
  apiVersion: "apps/v1",
  kind: "DaemonSet",
  metadata: { name: "proxy", namespace: "web" },
  spec: {
    selector: { matchLabels: { app: "proxy" } },
    template: {
      metadata: { labels: { app: "proxy" } },
      spec: {
        containers: [
          { name: "proxy", image: "proxy:1", args: ["--fast"] },
          { name: "log", image: "log:1" },
        ],
      },
    },
  },
};

/** A tree whose profile `base` selects a rule for each fix. */
export function treeOf(fixes, more = {}) {
  const rules = Object.entries(fixes).flatMap(([id, fix]) => [
    [`content/guide/${id}/rule.yml`, rule()],
    [`content/guide/${id}/kubernetes/shared.yml`, `# platform = multi_platform_all\n${fix}`],
  ]);
  return makeTree({
    ...Object.fromEntries(rules),
    "content/guide/var_level.var":
      "title: Level\ndescription: What.\ntype: string\noptions: {default: Default, high: AllRequestBodies}\n",
    "products/acme/profiles/base.profile": profile([...Object.keys(fixes), "var_level=high"]),
    ...more,
  });
}

/** An OVAL definition that is true everywhere, or with `negate` nowhere. */
export const constantCheck = (id, kind = "inventory", negate = false) =>
  `<def-group><definition class="${kind}" id="${id}" version="1"><metadata><title>T</title><description>D</description></metadata><criteria><criterion test_ref="t_${id}" negate="${negate}"/></criteria></definition><ind:family_test id="t_${id}" check="all" comment="c" version="1"><ind:object object_ref="o_${id}"/></ind:family_test><ind:family_object id="o_${id}" version="1"/></def-group>`;

/** The files that declare platforms of these names. */
export const platforms = (...names) =>
  Object.fromEntries(
    names.flatMap((name) => [
      [`content/applicability/${name}.yml`, `name: cpe:/a:${name}\ntitle: T\ncheck_id: ${name}\n`],
      [`content/applicability/oval/${name}.xml`, constantCheck(name)],
    ]),
  );

/** Exports into `out`. `of` gives the objects of a kind, and `targets` what the Espejote templates apply. */
export function run(root, enforce = "espejote", ...flags) {
  const args = ["export", "kubernetes", "-p", "acme", "--profile", "base", "--enforce", enforce, "-o", "out"];
  const result = content(root, [...args, ...flags]);
  const files = existsSync(`${root}/out`) ? readdirSync(`${root}/out`) : [];
  const objects = files
    .flatMap((name) => parseAllDocuments(readFileSync(`${root}/out/${name}`, "utf8"), { version: "1.1" }))
    .map((document) => document.toJS());
  const of = (kind) => objects.filter((object) => object.kind === kind);
  const targets = () => of("ManagedResource").map(({ spec }) => JSON.parse(spec.template));
  return { ...result, files, objects, of, targets };
}

/** The JSON result of an export for Espejote. */
export const resultOf = (root, ...flags) => JSON.parse(run(root, "espejote", "--json", ...flags).stdout);
