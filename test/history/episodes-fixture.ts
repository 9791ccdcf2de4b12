import { makeRepository } from "../support/git.ts";
import { profile, rule } from "../support/tree.ts";
import { COMPONENT, component, ruleFile } from "./query-fixture.ts";

const BASE = "products/acme/profiles/base.profile";
const fix = (id, line) => ({
  [`content/guide/${id}/bash/shared.sh`]: `# platform = multi_platform_all\n${line}\n`,
});
const idle = (more = "") => rule(`ocil: '<tt>IdleCount</tt> <sub idref="var_idle"/>'\n${more}`);

/**
 * The component `daemon` has two stories: IdleCount in #1 to #5, and daemon.conf.d in #11 to #13.
 * `/usr/bin/setOption` is a word of every component's fixes, and `check_twice` a name that only a script knows.
 */
export function makeEpisodes() {
  const repository = makeRepository();
  const { commit, pullRequest } = repository;
  commit("Start", {
    "content.yml": "name: Test\n",
    [COMPONENT]: component(),
    "content/components/apart.yml": "name: apart\nrules: [other]\n",
    "content/guide/var_idle.var":
      "title: Idle\ndescription: How long.\ntype: number\noptions: {default: 0, 1: 1}\n",
    [ruleFile("d_idle")]: idle(),
    [ruleFile("d_root")]: rule(),
    [ruleFile("other")]: rule(),
    "products/acme/product.yml": "product: acme\nfull_name: Acme\n",
    [BASE]: profile(["d_idle", "var_idle=0"]),
  });
  pullRequest(1, "Write IdleCount", fix("d_idle", "/usr/bin/setOption IdleCount 0"));
  pullRequest(2, "IdleCount 0 means never in daemon 8.2", fix("d_idle", "/usr/bin/setOption IdleCount 1"));
  pullRequest(3, "Quote the value", fix("d_idle", "/usr/bin/setOption IdleCount '1'"));
  pullRequest(4, "Raise the severity of d_idle", { [ruleFile("d_idle")]: idle("# Higher.\n") });
  pullRequest(5, "Set var_idle to 1", { [BASE]: profile(["d_idle", "var_idle=1"]) });
  for (const number of [6, 7, 8, 9, 10])
    commit(`Call /usr/bin/setOption (#${number})`, fix("other", `/usr/bin/setOption x ${number}`));
  pullRequest(
    11,
    "Write to daemon.conf.d, with check_twice",
    fix("d_root", "check_twice >/etc/daemon.conf.d/a"),
  );
  pullRequest(12, "Name the drop-in, and check_twice", fix("d_root", "check_twice >/etc/daemon.conf.d/b"));
  pullRequest(13, "Read daemon.conf.d too", {
    "content/guide/d_root/oval/shared.xml": "<path>^/etc/daemon\\.conf\\.d</path>\n",
  });
  pullRequest(14, "Mend a typo", { [ruleFile("d_root")]: rule("# Mended.\n") });
  return repository;
}
