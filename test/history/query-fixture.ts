import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { profile, rule } from "../support/tree.ts";

export const COMPONENT = "content/components/daemon.yml";
export const component = (more = "") =>
  `name: daemon\npackages: [daemon-server]\nrules: [d_idle, d_root]\n${more}`;
export const ruleFile = (id) => `content/guide/${id}/rule.yml`;
const OTHERS = ["a", "b", "c", "d", "e", "f"].map((letter) => `other_${letter}`);

const macros = (daemon, common) =>
  `{{% macro daemon_file() %}}{{{ daemon_dir }}}/${daemon}{{% endmacro %}}\n{{% macro common() %}}${common}{{% endmacro %}}\n`;
const other = (more = "") => rule(`ocil: "{{{ common() }}}"\n${more}`);
const root = (more = "") => other(`template:\n  name: daemon_option\n${more}`);
const idle = (more = "") => rule(`ocil: '{{{ xccdf_value("var_idle") }}}'\n${more}`);
const product = (name, dir) => `product: ${name}\nfull_name: ${name}\ndaemon_dir: ${dir}\n`;
const BASE = "products/acme/profiles/base.profile";

/** One pull request for each way in which a change can bear on the component `daemon`, and one that does not. */
export function makeHistory(folder) {
  const repository = makeRepository(folder);
  const { commit, pullRequest, git } = repository;
  commit("Start", {
    "content.yml": "name: Test\n",
    [COMPONENT]: component(),
    "content/components/rest.yml": `name: rest\nrules: [${OTHERS}]\n`,
    "content/macros/all.jinja": macros("conf", "one"),
    "content/templates/daemon_option/template.yml": "supported_languages: [bash]\n",
    "content/templates/daemon_option/bash.template": "edit {{{ daemon_file() }}}\n",
    "content/guide/var_idle.var": "title: Idle\n",
    [ruleFile("d_timeout")]: idle(),
    [ruleFile("d_root")]: root(),
    ...Object.fromEntries(OTHERS.map((id) => [ruleFile(id), other()])),
    "products/acme/product.yml": product("acme", "/etc"),
    "products/zeta/product.yml": product("zeta", "/etc"),
    [BASE]: profile(["var_idle=0"]),
  });
  pullRequest(1, "Refuse IdleCount 0", { [ruleFile("d_timeout")]: idle("# Not zero.\n") }, "Ada");
  pullRequest(2, "Rename a rule", {
    "content/guide/d_timeout": null,
    [ruleFile("d_idle")]: idle("# Not zero.\n"),
  });
  git("tag", "v1.0.0");
  pullRequest(3, "Retitle the variable", { "content/guide/var_idle.var": "title: Idle time\n" });
  pullRequest(4, "Quote the path", {
    "content/templates/daemon_option/bash.template": 'edit "{{{ daemon_file() }}}"\n',
  });
  pullRequest(5, "Write a drop-in", { "content/macros/all.jinja": macros("conf.d", "one") });
  pullRequest(6, "Follow zeta to /usr", { "products/zeta/product.yml": product("zeta", "/usr/etc") });
  git("tag", "v1.1.0");
  pullRequest(7, "Select a rule", { [BASE]: profile(["var_idle=0", "d_root"]) });
  pullRequest(8, "Allow one probe", { [BASE]: profile(["var_idle=1", "d_root"]) });
  pullRequest(9, "Reword a common macro", { "content/macros/all.jinja": macros("conf.d", "two") });
  pullRequest(10, "Comment everywhere", {
    [ruleFile("d_root")]: root("# Swept.\n"),
    ...Object.fromEntries(OTHERS.map((id) => [ruleFile(id), other("# Swept.\n")])),
  });
  pullRequest(11, "Unrelated", { [ruleFile("other_a")]: other("# Again.\n") });
  return repository;
}

export const query = (folder, args, options) => content(folder, ["changes", "query", ...args], options);

export function queryJson(folder, ...args) {
  const { status, stdout, stderr } = query(folder, [...args, "--json"]);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}
