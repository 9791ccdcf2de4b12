// Adds packages to a base root without changing it: each set of packages is installed once, into a folder of its own.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../base/diagnostics/diagnostic.ts";
import { shellWord } from "../base/shell.ts";
import { BASE_PACKAGES, debianRoot, type RootSetupOptions } from "./base-root.ts";
import { layOut, TEST_DIR, withSandbox } from "./sandbox.ts";
import { cached } from "./store.ts";
import { packagesWantedIn } from "./unmet-needs.ts";

/** A package that a scenario asks for does not exist. That skips the scenario, and the others go on. */
export class PackageError extends Error {}

const REPO_DIR = "/var/lib/content-test";
/** The exit status by which DOWNLOAD says that the mirror failed. apt's own, for any failure, is 100. */
const NO_MIRROR = 75;

// Only this step has a network, and no package's script runs in it.
const DOWNLOAD = `
  if [ ! -d ${REPO_DIR} ]; then
    mkdir -p ${REPO_DIR}/debs
    mv /etc/apt/sources.list* ${REPO_DIR}
    mkdir /etc/apt/sources.list.d
    echo 'deb [trusted=yes] file:${REPO_DIR}/debs ./' >/etc/apt/sources.list
  fi
  for file in resolv.conf hosts; do
    [ ! -e /etc/$file ] && [ ! -L /etc/$file ] || mv /etc/$file /etc/$file.own
    [ ! -e ${TEST_DIR}/$file ] || cp ${TEST_DIR}/$file /etc
  done
  # With the index that the lowest overlay has kept, an update only asks the mirror whether anything is new.
  [ ! -d ${REPO_DIR}/index ] || cp -a ${REPO_DIR}/index /run/apt
  mkdir -p /run/apt/lists/partial /run/apt/archives/partial
  apt="apt-get -q -y -o Dir::Etc::SourceList=${REPO_DIR}/sources.list -o Dir::Etc::SourceParts=${REPO_DIR}/sources.list.d
    -o Dir::State::Lists=/run/apt/lists -o Dir::Cache=/run/apt -o Acquire::Languages=none -o Acquire::Retries=2"
  $apt update -o APT::Update::Error-Mode=any -o pkgCacheFile::Generate=false || exit ${NO_MIRROR}
  $apt install --simulate --no-install-recommends -- "$@"
  $apt install --download-only --reinstall --no-install-recommends -- "$@" || exit ${NO_MIRROR}
  find /run/apt/archives -name '*.deb' | while read -r deb; do mv "$deb" "${REPO_DIR}/debs/$(basename "$deb" | tr % _)"; done
  [ -d ${REPO_DIR}/index ] || cp -a /run/apt ${REPO_DIR}/index
  for file in resolv.conf hosts; do
    rm -f /etc/$file
    [ ! -e /etc/$file.own ] && [ ! -L /etc/$file.own ] || mv /etc/$file.own /etc/$file
  done`;

// The packages stay behind as the root's only repository, so that a fix can install what a scenario removed.
const PUBLISH = `
  cd ${REPO_DIR}/debs
  shopt -s nullglob
  for deb in *.deb; do
    dpkg-deb --field "$deb"
    printf 'Filename: ./%s\\nSize: %s\\nSHA256: %s\\n\\n' "$deb" "$(stat -c %s "$deb")" "$(sha256sum <"$deb" | cut -c-64)"
  done >Packages
  printf '#!/bin/sh\\nexit 101\\n' >/usr/sbin/policy-rc.d
  chmod +x /usr/sbin/policy-rc.d
  apt-get -q update`;

const INSTALL = `${PUBLISH}
  DEBIAN_FRONTEND=noninteractive apt-get -q -y install --no-install-recommends -- "$@"`;

/** What one overlay adds. */
export interface PackageSet {
  readonly packages: readonly string[];
  /** If true, the packages only join the root's repository, for a script or a fix to install. */
  readonly onlyOffered?: boolean;
}

/**
 * Gives the lower directories of a root, topmost first. Each set lies on those before it, so a set that many
 * scenarios share comes first, and is installed once.
 */
export type LowerDirsFor = (sets: readonly PackageSet[]) => Promise<readonly string[]>;

export async function debianLowerDirs(suite: string, options: RootSetupOptions): Promise<LowerDirsFor> {
  const base = [await debianRoot(suite, options)];
  const withRepository = [await packageOverlay(base, { packages: BASE_PACKAGES }, base, options), ...base];
  return addingPackagesTo(withRepository, BASE_PACKAGES, withRepository, options);
}

/** For the root that `--rootfs` names. Without dpkg and apt, no package is added to it. */
export function givenLowerDirs(root: string, options: RootSetupOptions): LowerDirsFor {
  const file = join(root, "var/lib/dpkg/status");
  if (!existsSync(file) || !existsSync(join(root, "usr/bin/apt-get"))) return () => Promise.resolve([root]);
  const status = readFileSync(file, "utf8");
  const installed = [...status.matchAll(/^Package: (.+)\n(?:.+\n)*?Status: install ok installed$/gm)];
  return addingPackagesTo(
    [root],
    installed.flatMap(([, name]) => name ?? []),
    [root, status],
    options,
  );
}

/** `cacheKey` stands for the content of `below`: when it changes, the overlays are made again. */
function addingPackagesTo(
  below: readonly string[],
  present: readonly string[],
  cacheKey: unknown,
  options: RootSetupOptions,
): LowerDirsFor {
  const made = new Map<string, Promise<string>>();
  return async (sets) => {
    const overlays: string[] = [];
    for (const { packages, onlyOffered } of sets) {
      const wanted = [...new Set(packages)].filter((name) => onlyOffered || !present.includes(name)).sort();
      if (wanted.length === 0) continue;
      const set = { packages: wanted, onlyOffered };
      const id = JSON.stringify([overlays, set]);
      const overlay =
        made.get(id) ?? packageOverlay([...overlays, ...below], set, [cacheKey, ...overlays], options);
      made.set(id, overlay);
      overlays.unshift(await overlay);
    }
    return [...overlays, ...below];
  };
}

/** The cached folder that holds what installing the packages changes in `below`. */
async function packageOverlay(
  below: readonly string[],
  { packages, onlyOffered }: PackageSet,
  cacheKey: unknown,
  { signal, notice }: RootSetupOptions,
): Promise<string> {
  const invalid = packages.find((name) => !/^[a-z0-9][a-z0-9+.-]*[a-z0-9+]$/.test(name));
  if (invalid !== undefined) throw new PackageError(`"${invalid}" is not the name of a Debian package`);
  const proxies = ["http_proxy", "https_proxy", "no_proxy"].flatMap((name) =>
    process.env[name] ? `${name}=${shellWord(process.env[name])}` : [],
  );
  const scripts = [DOWNLOAD, onlyOffered ? PUBLISH : INSTALL];
  return cached("layer", [cacheKey, packages, scripts], signal, async (scratch) => {
    notice(`Making an overlay ${onlyOffered ? "that offers" : "with"} ${packages.join(", ")}, once.`);
    layOut(scratch, below);
    for (const script of scripts) {
      const online = script === DOWNLOAD;
      const command = [...(online ? proxies : []), "bash -ec", shellWord(script), "bash", ...packages].join(
        " ",
      );
      const { status, output } = await withSandbox(scratch, { signal, online }, (shell) => shell(command));
      signal.throwIfAborted();
      if (status === 0) continue;
      const lines = output.trim().split("\n");
      const what = `cannot install ${packages.join(", ")}`;
      // A package that the release lacks skips the scenario. Any other failure ends the whole run.
      if (!online || status !== 100) throw new UsageError(what, lines.slice(-10));
      const lacking = packagesWantedIn(output);
      if (lacking.length > 0) throw new PackageError(`the release has no package ${lacking.join(", ")}`);
      throw new PackageError(
        `${what}: ${lines.findLast((line) => line.startsWith("E: "))?.slice(3) ?? "apt failed"}`,
      );
    }
  });
}
