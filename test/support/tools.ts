import { spawnSync } from "node:child_process";
import { describe, test, TestRunner } from "vitest";

const packaged = (debianPackage, probe) => ({ probe, remedy: `apt-get install ${debianPackage}` });
const fromCondaForge = (name, probe) => ({ probe, remedy: `micromamba install -c conda-forge ${name}` });

const TOOLS = {
  ansible: packaged("ansible", "command -v ansible-playbook"),
  ansibleLint: packaged("ansible-lint", "command -v ansible-lint"),
  apiServer: fromCondaForge("kubernetes-server", "command -v kube-apiserver"),
  autotailor: packaged("openscap-utils", "command -v autotailor"),
  chromium: packaged("chromium", "command -v chromium"),
  dpkg: packaged("dpkg", "command -v dpkg"),
  etcd: fromCondaForge("etcd", "command -v etcd"),
  git: packaged("git", "command -v git"),
  go: packaged("golang-go", "command -v go"),
  ignition: packaged("ignition", "command -v ignition-validate"),
  ip: packaged("iproute2", "command -v ip"),
  jinja2: packaged("python3-jinja2", "/usr/bin/python3 -c 'import jinja2'"),
  jsonnet: packaged("jsonnet", "command -v jsonnet"),
  kubectl: fromCondaForge("kubernetes-client", "command -v kubectl"),
  man: packaged("man-db", "command -v man"),
  mmdebstrap: packaged("mmdebstrap", "command -v mmdebstrap"),
  oscap: packaged("openscap-scanner", "command -v oscap"),
  pcre: packaged("libpcre3", "python3 -c 'import ctypes; ctypes.CDLL(\"libpcre.so.3\")'"),
  pcre2: packaged("libpcre2-8-0", "python3 -c 'import ctypes; ctypes.CDLL(\"libpcre2-8.so.0\")'"),
  promtool: packaged("prometheus", "command -v promtool"),
  python3: packaged("python3", "command -v python3"),
  pyyaml: packaged("python3-yaml", "/usr/bin/python3 -c 'import yaml'"),
  root: { probe: "unshare -m -n true", remedy: "run the tests as root" },
  rpm: packaged("rpm", "command -v rpmbuild"),
  rsync: packaged("rsync", "command -v rsync"),
  shellcheck: packaged("shellcheck", "command -v shellcheck"),
  unzip: packaged("unzip", "command -v unzip"),
  xsltproc: packaged("xsltproc", "command -v xsltproc"),
  xmllint: packaged("libxml2-utils", "command -v xmllint"),
};

/** The needs that become tags of a suite, by which `npm run test:quick` leaves it out. */
const TAGGED = ["root", "chromium"] as const;

/** A suite that needs system tools. Without them it is skipped, except in CI, where it fails. */
export function describeWith(tools: (keyof typeof TOOLS)[], name, body) {
  const remedies = tools
    .filter((tool) => spawnSync("sh", ["-c", TOOLS[tool].probe]).status !== 0)
    .map((tool) => TOOLS[tool].remedy);
  const tags = TAGGED.filter((tool) => tools.includes(tool));
  if (remedies.length === 0) return describe(name, { tags }, body);

  const reason = `to run this suite: ${remedies.join("; ")}`;
  return test(name, { tags }, (context) => {
    if (process.env.CI === "true") throw new Error(reason);
    console.warn(`skipped "${name}"; ${reason}`);
    context.skip(reason);
  });
}

/** Fails the running test unless its suite has declared the need. */
export function requireDeclared(tool: (typeof TAGGED)[number]) {
  const running = TestRunner.getCurrentTest();
  if (running && !running.tags?.includes(tool))
    throw new Error(`this test needs "${tool}": put it in a suite made by describeWith(["${tool}"], ...)`);
}
