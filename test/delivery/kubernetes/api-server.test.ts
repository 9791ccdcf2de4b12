// A real API server judges the exports. No operator runs here: the tests make its requests, under the exported account.
import { afterAll, beforeAll, expect, test } from "vitest";
import { startApiServer } from "../../support/api-server.ts";
import { describeWith } from "../../support/tools.ts";
import { profile } from "../../support/tree.ts";
import { apiServer, configMap, daemonSet, file, PROXY, resultOf, run, treeOf } from "./fixture.ts";

const OPEN = { type: "object", "x-kubernetes-preserve-unknown-fields": true };
const closed = (properties) => ({ type: "object", properties });
const TEXT = { type: "string" };

function definition(apiVersion, kind, scope, spec = OPEN) {
  const [group, version] = apiVersion.split("/");
  const plural = `${kind.toLowerCase()}s`;
  return {
    apiVersion: "apiextensions.k8s.io/v1",
    kind: "CustomResourceDefinition",
    metadata: { name: `${plural}.${group}` },
    spec: {
      group,
      scope,
      names: { kind, plural },
      versions: [
        { name: version, served: true, storage: true, schema: { openAPIV3Schema: closed({ spec }) } },
      ],
    },
  };
}

const DEFINITIONS = [
  definition("espejote.io/v1alpha1", "ManagedResource", "Namespaced"),
  definition("redhatcop.redhat.io/v1alpha1", "ResourceLocker", "Namespaced"),
  definition("monitoring.coreos.com/v1", "PrometheusRule", "Namespaced"),
  definition("machineconfiguration.openshift.io/v1", "MachineConfig", "Cluster"),
  definition(
    "config.openshift.io/v1",
    "APIServer",
    "Cluster",
    closed({ audit: closed({ profile: TEXT }), encryption: closed({ type: TEXT }) }),
  ),
];

const declaring = (namespace, quota) => ({
  "content.yml": `
    parameters:
      kubernetes:
        namespace: ${namespace}
        resources:
          quota:
            apiVersion: v1
            kind: ResourceQuota
            metadata: {name: ${quota}, namespace: web}
            spec: {hard: {pods: 10}}
        patches:
          image:
            apiVersion: apps/v1
            kind: DaemonSet
            metadata: {name: proxy, namespace: web}
            spec: {template: {spec: {containers: [{name: log, image: "log:${quota}"}]}}}
    `,
});

describeWith(["kubectl", "etcd", "apiServer"], "a Kubernetes API server", () => {
  let server;
  const kubectl = (line, input?) => server.kubectl(line.split(" "), input);
  const must = (line, input?) => {
    const { status, stdout, stderr } = kubectl(line, input);
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const get = (what) => JSON.parse(must(`get ${what} -o json`));
  const accountOf = ({ metadata }) => `--as=system:serviceaccount:${metadata.namespace}:${metadata.name}`;
  const install = (root) => must(`apply --validate=strict -f ${root}/out`);
  const applyAsEspejote = (resource) =>
    kubectl(
      `apply --server-side --force-conflicts --field-manager=${resource.metadata.name} ${accountOf(resource)} -f -`,
      resource.spec.template,
    );
  const imagesOfProxy = () =>
    get("daemonset proxy -n web").spec.template.spec.containers.map(({ image }) => image);

  beforeAll(async () => {
    server = await startApiServer();
    const web = { apiVersion: "v1", kind: "Namespace", metadata: { name: "web" } };
    must("create -f -", { apiVersion: "v1", kind: "List", items: [...DEFINITIONS, web, PROXY] });
    must("wait --for=condition=established --timeout=5m crd --all");
  });
  afterAll(() => server?.stop());

  test("a bad field costs only its own rule", () => {
    const root = treeOf({
      audit: apiServer("{audit: {profile: None}}"),
      encrypt: apiServer("{encryption: {type: aesgcm}}"),
      misspelt: apiServer("{Encryption: {type: aesgcm}}"),
      newer: apiServer("{quantumSafety: true}"),
      pod_bad: daemonSet("{hostPid: false}"),
      pod_good: daemonSet("{automountServiceAccountToken: false}"),
    });
    const resources = run(root).of("ManagedResource");
    install(root);
    const refused = resources.filter((resource) => applyAsEspejote(resource).status !== 0);
    expect(refused.map(({ metadata }) => metadata.annotations["content/rules"])).toEqual([
      "newer",
      "pod_bad",
    ]);
    expect(get("apiserver cluster").spec).toEqual({
      audit: { profile: "None" },
      encryption: { type: "aesgcm" },
    });
    expect(get("daemonset proxy -n web").spec.template.spec.automountServiceAccountToken).toBe(false);
  });

  test("Espejote's accounts can keep a declared resource and a patch, and do no more", () => {
    const root = treeOf({}, declaring("by-espejote", "first"));
    const [patch, quota] = run(root).of("ManagedResource");
    install(root);
    expect([patch, quota].map((resource) => applyAsEspejote(resource).stderr)).toEqual(["", ""]);
    expect(get("resourcequota first -n web").spec.hard).toEqual({ pods: "10" });
    expect(imagesOfProxy()).toEqual(["proxy:1", "log:first"]);

    must(`get resourcequotas -n web --field-selector=metadata.name=first ${accountOf(quota)}`);
    expect(kubectl(`get resourcequotas -n web ${accountOf(quota)}`).stderr).toContain("Forbidden");
    expect(kubectl(`auth can-i create daemonset/proxy -n web ${accountOf(patch)}`).stdout).toBe("no\n");
  });

  test("so can Resource Locker's", () => {
    const root = treeOf({}, declaring("by-locker", "second"));
    const [patch, quota] = run(root, "resource-locker").of("ResourceLocker");
    install(root);
    must(`create ${accountOf(quota)} -f -`, quota.spec.resources[0].object);
    must(
      `patch resourcequota second -n web --type=merge -p {"spec":{"hard":{"pods":"9"}}} ${accountOf(quota)}`,
    );
    must(`delete resourcequota second -n web ${accountOf(quota)}`);
    const [{ patchTemplate }] = patch.spec.patches;
    must(`patch daemonset proxy -n web -p ${JSON.stringify(JSON.parse(patchTemplate))} ${accountOf(patch)}`);
    expect(imagesOfProxy()).toEqual(["proxy:1", "log:second"]);
    expect(kubectl(`delete daemonset proxy -n web ${accountOf(patch)}`).stderr).toContain("Forbidden");
  });

  test("a declared namespace is there in time for the rights in it", () => {
    const resources = {
      team: { apiVersion: "v1", kind: "Namespace", metadata: { name: "team" } },
      limits: { apiVersion: "v1", kind: "ConfigMap", metadata: { name: "limits", namespace: "team" } },
    };
    const root = treeOf(
      {},
      { "content.yml": JSON.stringify({ parameters: { kubernetes: { resources } } }, undefined, 1) },
    );
    const enforcers = run(root).of("ManagedResource");
    install(root);
    expect(enforcers.map((resource) => applyAsEspejote(resource).stderr)).toEqual(["", ""]);
  });

  test("the selector prunes one profile, and leaves another's objects and the namespace", () => {
    const root = treeOf(
      { a: file("data:,1"), b: configMap("{b: set}"), c: file("data:,2", "/etc/c") },
      {
        "content.yml": "parameters: {kubernetes: {namespace: pruned}}\n",
        "products/acme/profiles/base.profile": profile(["a", "b"]),
        "products/acme/profiles/node.profile": profile(["c"]),
      },
    );
    const enforced = () =>
      get("managedresources,serviceaccounts -n pruned")
        .items.map(({ metadata }) => metadata.annotations["content/rules"])
        .sort();
    for (const name of ["node", "base"]) {
      run(root, "espejote", "--role", "worker", "--profile", name);
      install(root);
    }
    expect(enforced()).toEqual(["a", "a", "b", "b", "c", "c"]);

    const { selector } = resultOf(root, "--role", "worker", "--skip", "b");
    const kinds = ["espejote.io/v1alpha1/ManagedResource", "core/v1/ServiceAccount", "core/v1/Namespace"];
    must(
      `apply -f ${root}/out --prune -l ${selector} ${kinds.map((kind) => `--prune-allowlist=${kind}`).join(" ")}`,
    );
    expect(enforced()).toEqual(["a", "a", "c", "c"]);
    expect(get("namespace pruned").status.phase).toBe("Active");
  });

  test("an upgrade step's Job is valid, and its account can mend the one definition that it names", () => {
    const root = treeOf(
      { a: configMap("{a: set}") },
      {
        "content/components/mesh.yml": `
          name: mesh
          packages: [mesh]
          rules: [a]
          changelog:
            - id: new-schema
              version: "2.0"
              kind: behavior-changed
              summary: The definition needs a label.
              upgrade:
                kubernetes:
                  image: cli:1
                  script: kubectl label crd apiservers.config.openshift.io mended=yes
                  rights:
                    - apiGroups: [apiextensions.k8s.io]
                      resources: [customresourcedefinitions]
                      resourceNames: [apiservers.config.openshift.io]
                      verbs: [get, patch]
          `,
      },
    );
    const [job] = run(root).of("Job");
    install(root);
    const line = `${job.spec.template.spec.containers[0].command.at(-1).replace("kubectl ", "")} ${accountOf(job)}`;
    must(line);
    expect(
      kubectl(line.replace("apiservers.config.openshift.io", "managedresources.espejote.io")).stderr,
    ).toContain("Forbidden");
  });
});
