// A root has no network, and only running a script shows which packages it installs. So a scenario runs with those
// that it names, and if its output shows that it lacked others, those are added and it runs again.
import { ANSIBLE_PACKAGES, COLLECTION_PACKAGES, lacksCollections } from "./ansible.ts";
import { type LowerDirsFor, PackageError, type PackageSet } from "./package-overlays.ts";
import { packagesWantedIn } from "./unmet-needs.ts";

/** The packages of one scenario's root. */
export class PackageSupply {
  readonly #lowerDirsFor: LowerDirsFor;
  readonly #named: PackageSet;
  readonly #tools: PackageSet[];
  readonly #offered: PackageSet[] = [];
  readonly #askedFor = new Set<string>();

  constructor(lowerDirsFor: LowerDirsFor, packages: readonly string[], needsAnsible: boolean) {
    this.#lowerDirsFor = lowerDirsFor;
    this.#named = { packages };
    this.#tools = needsAnsible ? [{ packages: ANSIBLE_PACKAGES }] : [];
  }

  lowerDirs(): Promise<readonly string[]> {
    return this.#lowerDirsFor([...this.#tools, this.#named, ...this.#offered]);
  }

  /** Adds what the output of a script asks for, and tells whether the root has gained anything. */
  async addWhatLacked(output: string): Promise<boolean> {
    const before = await this.lowerDirs();
    if (this.#tools.length === 1 && lacksCollections(output))
      this.#tools.push({ packages: COLLECTION_PACKAGES });
    for (const name of packagesWantedIn(output)) {
      if (this.#askedFor.has(name)) continue;
      this.#askedFor.add(name);
      this.#offered.push({ packages: [name], onlyOffered: true });
      try {
        await this.lowerDirs();
      } catch (cause) {
        if (!(cause instanceof PackageError)) throw cause;
        // The script would not find this package on a real system either.
        this.#offered.pop();
      }
    }
    return (await this.lowerDirs()).length > before.length;
  }
}
