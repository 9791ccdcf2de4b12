// A real Kubernetes API server with RBAC, on loopback. It has no controllers and no nodes, so no pod ever runs.
import { spawn } from "node:child_process";
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { runSync } from "./process.ts";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

export async function startApiServer() {
  const dir = mkdtempSync(join(tmpdir(), "content-api-server-"));
  const [etcdPort, peerPort, port] = await freePorts(3);
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  writeFileSync(`${dir}/key.pem`, privateKey.export({ type: "sec1", format: "pem" }));
  writeFileSync(`${dir}/tokens.csv`, `${token},admin,admin,system:masters\n`);
  writeFileSync(
    `${dir}/kubeconfig`,
    JSON.stringify({
      apiVersion: "v1",
      kind: "Config",
      clusters: [
        {
          name: "test",
          cluster: { server: `https://127.0.0.1:${port}`, "certificate-authority": `${dir}/apiserver.crt` },
        },
      ],
      users: [{ name: "test", user: { token } }],
      contexts: [{ name: "test", context: { cluster: "test", user: "test" } }],
      "current-context": "test",
    }),
  );

  const log = openSync(`${dir}/log`, "a");
  const start = (program, flags) =>
    spawn(
      program,
      Object.entries(flags).map(([name, value]) => `--${name}=${value}`),
      { stdio: ["ignore", log, log] },
    );
  const [etcd, peer] = [etcdPort, peerPort].map((each) => `http://127.0.0.1:${each}`);
  const children = [
    start("etcd", {
      "data-dir": `${dir}/etcd`,
      "listen-client-urls": etcd,
      "advertise-client-urls": etcd,
      "listen-peer-urls": peer,
      "initial-advertise-peer-urls": peer,
      "initial-cluster": `default=${peer}`,
    }),
    start("kube-apiserver", {
      "etcd-servers": etcd,
      "bind-address": "127.0.0.1",
      "advertise-address": "127.0.0.1",
      "secure-port": port,
      "cert-dir": dir,
      "endpoint-reconciler-type": "none",
      "service-cluster-ip-range": "10.0.0.0/24",
      "token-auth-file": `${dir}/tokens.csv`,
      "authorization-mode": "RBAC",
      "service-account-issuer": "test",
      "service-account-key-file": `${dir}/key.pem`,
      "service-account-signing-key-file": `${dir}/key.pem`,
    }),
  ];
  const hasEnded = (child) => child.exitCode !== null || child.signalCode !== null;

  /** `input` is an object, or a text. */
  const kubectl = (args, input?) =>
    runSync(
      `kubectl ${args.join(" ")}`,
      "kubectl",
      [`--kubeconfig=${dir}/kubeconfig`, `--cache-dir=${dir}/cache`, ...args],
      {
        input: typeof input === "string" ? input : JSON.stringify(input),
      },
    );
  const stop = async () => {
    const running = children.filter((child) => !hasEnded(child));
    await Promise.all(running.map((child) => child.kill("SIGKILL") && once(child, "exit")));
    rmSync(dir, { recursive: true, force: true });
  };

  while (!existsSync(`${dir}/apiserver.crt`) || kubectl(["get", "--raw", "/readyz"]).status !== 0) {
    if (children.some(hasEnded)) {
      const said = readFileSync(`${dir}/log`, "utf8").slice(-2000);
      await stop();
      throw new Error(`the API server did not start:\n${said}`);
    }
    await setTimeout(300);
  }
  return { kubectl, stop, kubeconfig: `${dir}/kubeconfig` };
}
