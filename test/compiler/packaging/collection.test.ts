import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emitCollection } from "../../../src/compiler/packaging/collection.ts";
import { ROOT } from "../../starter/fixture.ts";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, scratch, writeFiles } from "../../support/tree.ts";
import { readYaml } from "./ansible-fixture.ts";

const ABOUT = { publisher: "Acme Sécurité", idNamespace: "com.example", version: "1.2", time: new Date(0) };
const role = (name, collections = "") => [
  { path: `ansible_roles/${name}/meta/main.yml`, bytes: Buffer.from(`collections: [${collections}]\n`) },
  { path: `ansible_roles/${name}/README.md`, bytes: Buffer.from(`  roles:\n    - role: ${name}\n`) },
];
const collect = async (roles, about = {}) =>
  Object.fromEntries(
    (await emitCollection(roles, { ...ABOUT, ...about })).map(({ path, chunks }) => [
      path,
      Buffer.concat(chunks.map((chunk) => Buffer.from(chunk))),
    ]),
  );

test("the collection depends on what its roles need, and their order does not matter", async () => {
  const roles = [...role("a", "ansible.posix"), ...role("b", "ansible.posix, community.general")];
  const files = await collect(roles);
  const read = (path) =>
    String(files[`ansible_collection/ansible_collections/example/hardening_roles/${path}`]);
  expect(readYaml(read("galaxy.yml"))).toMatchObject({
    version: "1.2.0",
    authors: ["Acme Sécurité"],
    dependencies: { "ansible.posix": "*", "community.general": "*" },
  });
  expect(read("roles/a/README.md")).toContain("- role: example.hardening_roles.a\n");
  expect(await collect(roles.toReversed())).toEqual(files);
  expect(await collect([])).toEqual({});
});

test("a tree without an id namespace of its own is named for its publisher", async () => {
  expect(
    Object.keys(await collect(role("a"), { idNamespace: "org.ssgproject", version: "1.2.3-rc.1" })),
  ).toContain("ansible_collection/acme_securite-hardening_roles-1.2.3-rc.1.tar.gz");
});

test("what Galaxy could not take is refused", async () => {
  await expect(collect(role("a"), { version: "1.2.3.4" })).rejects.toThrow(
    'cannot have the version "1.2.3.4"',
  );
  await expect(collect(role("a"), { idNamespace: "com.3m" })).rejects.toThrow('"3m" gives no namespace');
  await expect(collect([...role("a"), ...role("a")])).rejects.toThrow(
    'two products have an Ansible role called "a"',
  );
});

describeWith(["ansible"], "Ansible", () => {
  test("installs the starter content's collection, and finds its roles by their full names", async () => {
    const built = await buildTree(ROOT, {
      products: ["debian12"],
      only: "roles",
      out: scratch(),
      cache: false,
    });
    const roles = built.products[0].files.map((path) => ({
      path,
      bytes: readFileSync(join(built.out, path)),
    }));
    const dir = writeFiles(scratch(), {
      ...(await collect(roles, { licence: Buffer.from("Terms.\n") })),
      "play.yml": "- {hosts: all, roles: [example.hardening_roles.debian12_baseline]}\n",
    });
    const env = {
      ...process.env,
      LC_ALL: "C.UTF-8",
      ANSIBLE_HOME: dir,
      ANSIBLE_COLLECTIONS_PATH: `${dir}/installed`,
    };
    const run = (tool, args) => runSync(tool, tool, args.split(" "), { cwd: dir, env });
    const tarball = "ansible_collection/example-hardening_roles-1.2.0.tar.gz";
    expect(run("ansible-galaxy", `collection install --offline --no-deps ${tarball}`)).toMatchObject({
      status: 0,
    });
    expect(run("ansible-playbook", "--syntax-check -i localhost, play.yml")).toMatchObject({ status: 0 });
  });
});
