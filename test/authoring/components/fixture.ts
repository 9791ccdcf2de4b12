import { makeTree, profile, rule } from "../../support/tree.ts";

export const COMPONENT = "content/components/daemon.yml";

const variants = (mode, old, current) =>
  `polymorphism: ${mode}\nvariants:\n  - id: old\n    platform: package[daemond]${old}\n  - id: new\n    platform: package[daemond]${current}\n`;
const record = (id, version, rules) =>
  `  - id: ${id}\n    version: "${version}"\n    kind: behavior-changed\n    summary: It changed.\n    rules: [${rules}]\n`;

/** The component `daemon`, whose rules depend on its version in each way that there is. */
export const daemonTree = (files = {}) =>
  makeTree({
    "content/applicability/package.yml": `
      name: "cpe:/a:{arg}:{ver_specs_cpe}"
      title: "Package {pkgname}"
      versioned: true
      check_id: installed
      args:
        daemond: {pkgname: daemond}
        other: {pkgname: other}
      `,
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\necho $var_limit\n",
    "content/guide/var_limit.var": "title: Limit\ndescription: What.\ntype: number\noptions:\n  default: 1\n",
    "content/guide/halves/rule.yml": rule(variants("split", "<8.10", ">=8.10")),
    "content/guide/joined/rule.yml": rule(variants("merged", "<8.2", ">=8.2")),
    "content/guide/legacy/group.yml": "title: Legacy\ndescription: What.\nplatform: package[daemond]<8.9\n",
    "content/guide/legacy/heir/rule.yml": rule(),
    "content/guide/either/rule.yml": rule("platform: package[daemond]<9 or package[other]\n"),
    "controls/policy.yml": `
      id: policy
      title: A policy
      controls:
        - {id: alone, title: Alone, rules: [heir]}
        - {id: shared, title: Shared, rules: [heir, foo]}
        - {id: safe, title: Safe, rules: [halves, joined]}
      `,
    "products/acme/profiles/base.profile": profile(["policy:all"]),
    "products/acme/profiles/pinned.profile": profile(["halves_old"]),
    [COMPONENT]:
      "# Ours.\nname: daemon\npackages: [daemond]\nrules: [foo, halves, joined, heir, either]\nchangelog:\n" +
      record("ten", "8.10", "halves, foo") +
      record("nine", "8.9", "heir") +
      record("ignored", "8.5", "foo") +
      record("nameless", "8.9", "") +
      "  - Once it was rewritten.\n",
    ...files,
  });
