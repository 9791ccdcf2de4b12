import { readdirSync, readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { describeWith } from "../../support/tools.ts";
import { scratch } from "../../support/tree.ts";
import { makeSite, settings } from "./fixture.ts";

const EXPORT = { profile: "base", enforce: "espejote" };

const FIXES = {
  "content/guide/foo/kubernetes/shared.yml": `
    # platform = multi_platform_all
    apiVersion: config.openshift.io/v1
    kind: APIServer
    metadata:
      name: cluster
      annotations: {complianceascode.io/ocp-version: ">=4.9.0"}
    spec: {audit: {profile: Default}}
  `,
  "content/guide/bar/kubernetes/shared.yml": `
    # platform = multi_platform_all
    apiVersion: machineconfiguration.openshift.io/v1
    kind: MachineConfig
    spec: {kernelArguments: [audit=1]}
  `,
};

function setUp() {
  const site = makeSite();
  return {
    ...site,
    exporting: (kubernetes) =>
      site.commit("Export", { ...FIXES, "content.yml": settings(site.bare, [{ id: "web-1", kubernetes }]) }),
    run: (command, ...flags) => content(site.root, ["pipeline", command, "web-1", ...flags]),
    report: (name) => readFileSync(`${site.root}/build/review/web-1/${name}`, "utf8"),
  };
}

describeWith(["git"], "a target's Kubernetes export", () => {
  test("is reviewed, published as the export command writes it, and removed but for others' files", () => {
    const { root, catalog, push, exporting, run, report } = setUp();
    const published = () => catalog("ls-tree", "--name-only", "main:web-1/kubernetes").split("\n");
    exporting({ ...EXPORT, ocpVersion: "4.10", roles: ["infra"] });
    expect(run("review").stdout).toContain("kubernetes: 2 rules exported as 2 objects");
    expect(report("catalog.diff")).toContain("+++ b/web-1/kubernetes/00-namespace.yaml");
    run("publish", "--push");
    const out = scratch();
    const flags = "-p acme -t web-1 --profile base --enforce espejote --ocp-version 4.10 --role infra";
    content(root, ["export", "kubernetes", ...flags.split(" "), "--out", out]);
    expect(published()).toEqual(readdirSync(out));
    for (const file of published())
      expect(`${catalog("show", `main:web-1/kubernetes/${file}`)}\n`).toBe(
        readFileSync(`${out}/${file}`, "utf8"),
      );

    push({ "web-1/kubernetes/kustomization.yaml": "Ours" });
    const later = content(root, ["pipeline", "publish", "web-1"], { env: { SOURCE_DATE_EPOCH: "86400" } });
    expect(later.stdout).toContain("the catalog is up to date");

    exporting({ ...EXPORT, ocpVersion: "4.10", skip: ["bar"] });
    expect(JSON.parse(run("publish", "--push", "--json").stdout).kubernetes).toMatchObject({
      exported: ["foo"],
      skipped: [{ rule: "bar" }],
    });
    expect(published().join()).not.toContain("machineconfig");
    exporting(undefined);
    run("publish", "--push");
    expect(published()).toEqual(["kustomization.yaml"]);
  });

  test("warns when new scan results would undo a fix that the catalog holds", () => {
    const { root, commit, exporting, run } = setUp();
    exporting(EXPORT);
    run("publish", "--push");
    rmSync(`${root}/build`, { recursive: true });
    const passing = '<TestResult><rule-result idref="bar"><result>pass</result></rule-result></TestResult>';
    commit("Scan", { "scan.xml": passing });
    exporting({ ...EXPORT, results: ["scan.xml"] });
    expect(run("review").stderr).toContain("warning[kubernetes-undo]");
    exporting({ ...EXPORT, results: ["scan.xml"], keep: ["bar"] });
    expect(run("review").stdout).toContain("the catalog is up to date");
  });

  test.each([
    [{ profile: "bsae" }, 'cannot export the target "web-1": the product "acme" has no profile "bsae"'],
    [{ ocpVersion: "4" }, '"4" must look like 4.16'],
  ])("with %j is a mistake in content.yml, and publishes nothing", (wrong, message) => {
    const { catalog, exporting, run } = setUp();
    exporting({ ...EXPORT, ...wrong });
    const { status, stderr } = run("publish", "--push");
    expect([status, catalog("branch")]).toEqual([1, ""]);
    expect(stderr).toMatch(new RegExp(`^content.yml:\\d+:\\d+ .*${message}`));
  });
});
