import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { shellWord } from "../base/shell.ts";
import { BASE_PACKAGES, debianRoot, type Progress } from "./base-root.ts";
import { layOut, TEST_DIR, withSandbox } from "./sandbox.ts";
import { cached } from "./store.ts";

/** The scenario cannot have its packages. */
export class PackageError extends Error {}

const STOCK = "/var/lib/content-test";
const NO_MIRROR = 75;

// Only this step has a network, and no package's script runs in it.
const DOWNLOAD = `
  if [ ! -d ${STOCK} ]; then
    mkdir -p ${STOCK}/debs
    mv /etc/apt/sources.list* ${STOCK}
    mkdir /etc/apt/sources.list.d
    echo 'deb [trusted=yes] file:${STOCK}/debs ./' >/etc/apt/sources.list
  fi
  for file in resolv.conf hosts; do
    [ ! -e /etc/$file ] && [ ! -L /etc/$file ] || mv /etc/$file /etc/$file.own
    [ ! -e ${TEST_DIR}/$file ] || cp ${TEST_DIR}/$file /etc
  done
  mkdir -p /run/apt/lists/partial /run/apt/archives/partial
  apt="apt-get -q -y -o Dir::Etc::SourceList=${STOCK}/sources.list -o Dir::Etc::SourceParts=${STOCK}/sources.list.d
    -o Dir::State::Lists=/run/apt/lists -o Dir::Cache=/run/apt -o Acquire::Languages=none -o Acquire::Retries=2"
  $apt update -o APT::Update::Error-Mode=any || exit ${NO_MIRROR}
  $apt install --simulate --no-install-recommends -- "$@"
  $apt install --download-only --reinstall --no-install-recommends -- "$@" || exit ${NO_MIRROR}
  find /run/apt/archives -name '*.deb' | while read -r deb; do mv "$deb" "${STOCK}/debs/$(basename "$deb" | tr % _)"; done
  for file in resolv.conf hosts; do
    rm -f /etc/$file
    [ ! -e /etc/$file.own ] && [ ! -L /etc/$file.own ] || mv /etc/$file.own /etc/$file
  done`;

// The packages stay behind as the root's only repository, so that a fix can install what a scenario removed.
const INSTALL = `
  cd ${STOCK}/debs
  shopt -s nullglob
  for deb in *.deb; do
    dpkg-deb --field "$deb"
    printf 'Filename: ./%s\\nSize: %s\\nSHA256: %s\\n\\n' "$deb" "$(stat -c %s "$deb")" "$(sha256sum <"$deb" | cut -c-64)"
  done >Packages
  printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d
  chmod +x /usr/sbin/policy-rc.d
  apt-get -q update
  DEBIAN_FRONTEND=noninteractive apt-get -q -y install --no-install-recommends -- "$@"`;

/** The layers of a root that has the given packages, topmost first. */
export type Layers = (packages: readonly string[]) => Promise<readonly string[]>;

export async function debianLayers(suite: string, progress: Progress): Promise<Layers> {
  const base = [await debianRoot(suite, progress)];
  const stocked = [await packageLayer(base, BASE_PACKAGES, base, progress), ...base];
  return layersOver(stocked, BASE_PACKAGES, stocked, progress);
}

/** A root without dpkg gets no layers: it has to bring its packages. */
export function givenLayers(root: string, progress: Progress): Layers {
  const file = join(root, "var/lib/dpkg/status");
  if (!existsSync(file) || !existsSync(join(root, "usr/bin/apt-get"))) return () => Promise.resolve([root]);
  const status = readFileSync(file, "utf8");
  const installed = [...status.matchAll(/^Package: (.+)\n(?:.+\n)*?Status: install ok installed$/gm)];
  return layersOver(
    [root],
    installed.flatMap(([, name]) => name ?? []),
    [root, status],
    progress,
  );
}

function layersOver(
  below: readonly string[],
  present: readonly string[],
  basis: unknown,
  progress: Progress,
): Layers {
  const made = new Map<string, Promise<string>>();
  return async (packages) => {
    const wanted = [...new Set(packages)].filter((name) => !present.includes(name)).sort();
    if (wanted.length === 0) return below;
    const layer = made.get(wanted.join()) ?? packageLayer(below, wanted, basis, progress);
    made.set(wanted.join(), layer);
    return [await layer, ...below];
  };
}

async function packageLayer(
  below: readonly string[],
  packages: readonly string[],
  basis: unknown,
  { signal, notice }: Progress,
): Promise<string> {
  const odd = packages.find((name) => !/^[a-z0-9][a-z0-9+.-]*[a-z0-9+]$/.test(name));
  if (odd !== undefined) throw new PackageError(`"${odd}" is not the name of a Debian package`);
  const proxies = ["http_proxy", "https_proxy", "no_proxy"].flatMap((name) =>
    process.env[name] ? `${name}=${shellWord(process.env[name])}` : [],
  );
  return cached("layer", [basis, packages, DOWNLOAD, INSTALL], signal, async (scratch) => {
    notice(`Making a layer with ${packages.join(", ")}, once.`);
    layOut(scratch, below);
    for (const script of [DOWNLOAD, INSTALL]) {
      const online = script === DOWNLOAD;
      const command = [...(online ? proxies : []), "bash -ec", shellWord(script), "bash", ...packages].join(
        " ",
      );
      const { status, output } = await withSandbox(scratch, { signal, online }, (shell) => shell(command));
      signal.throwIfAborted();
      if (status === 0) continue;
      const lines = output.trim().split("\n");
      const what = `cannot install ${packages.join(", ")}`;
      // Only a package that the release lacks is the scenario's own affair.
      if (!online || status !== 100) throw new UsageError(what, lines.slice(-10));
      throw new PackageError(
        `${what}: ${lines.findLast((line) => line.startsWith("E: "))?.slice(3) ?? "apt failed"}`,
      );
    }
  });
}
