// The ways in which a catalog or its settings can change under a target, none of which may let a break through unseen.
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { rule } from "../../support/tree.ts";
import { makeSite, settings, WITHOUT_BAR } from "./fixture.ts";

/** A site that has published once. `both` gives the results of review and publish. */
function published() {
  const site = makeSite();
  content(site.root, ["pipeline", "publish", "web-1", "--push"]);
  const both = (id = "web-1") =>
    [
      ["review", id],
      ["publish", id, "--push"],
    ].map((args) => content(site.root, ["pipeline", ...args]));
  const retarget = (target, files = {}) =>
    site.commit("Change", { "content.yml": settings(site.bare, [{ id: "web-1", ...target }]), ...files });
  return { ...site, both, retarget };
}

const twice = (status, text) => Array(2).fill({ status, stderr: expect.stringContaining(text) });

describeWith(["git"], "the gate", () => {
  test("refuses to go on without the published data stream", () => {
    const { push, commit, both } = published();
    push({ "web-1/ssg-acme-ds.xml": null });
    commit("Less", WITHOUT_BAR);
    expect(both()).toMatchObject(twice(2, "the catalog lacks web-1/ssg-acme-ds.xml"));
  });

  test("follows a target to a new folder, whatever the order of its record and the state of others", () => {
    const { bare, catalog, push, retarget, both } = published();
    const record = JSON.parse(catalog("show", "main:web-1/.content-files.json"));
    push({
      "web-1/.content-files.json": JSON.stringify({ ...record, files: record.files.sort() }),
      "db/.content-files.json": "damaged",
    });
    retarget({ catalog: { url: bare, folder: "prod/web" } }, WITHOUT_BAR);
    expect(both()).toMatchObject(twice(1, "accepted-breaks.yml"));
  });

  test("says so if it has nothing to compare with, in a catalog that is in use", () => {
    const { bare, retarget, both } = published();
    retarget({ id: "web-2" });
    expect(both("web-2")).toMatchObject(twice(0, "web-2 has published nothing on the catalog's branch main"));
    retarget({ catalog: { url: bare, branch: "next" } });
    expect(both()).toMatchObject(twice(0, "web-1 has published nothing on the catalog's branch next"));
  });

  test("says so if a new product renames the files", () => {
    const { retarget, both } = published();
    retarget(
      { product: "site" },
      { "products/site/product.yml": "product: site\nextends: acme\nfull_name: Acme Linux\n" },
    );
    expect(both()).toMatchObject(twice(0, "moves from web-1/ssg-acme-ds.xml to web-1/ssg-site-ds.xml"));
  });

  test("warns of an acceptance that would let a later break through, whatever encoding git is set to", () => {
    const { git, commit, both } = published();
    commit("Accept early", {
      "accepted-breaks.yml": "accepted:\n- {check: rule-removed, subject: bar, reason: Soon}\n",
      "content/guide/foo/rule.yml": rule().replace("low", "high"),
    });
    git("config", "i18n.logOutputEncoding", "UTF-16");
    expect(both()).toMatchObject(twice(0, "warning[stale-acceptance]"));
  });
});
