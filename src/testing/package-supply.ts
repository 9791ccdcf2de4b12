// A root has no network, and only running a script shows which packages it needs. So a scenario runs with those that
// it names, and if that shows that it lacked others, those are added and it runs again.
import { ANSIBLE_PACKAGES, COLLECTION_PACKAGES, lacksCollections } from "./ansible.ts";
import { type LowerDirsFor, PackageError, type PackageSet } from "./package-overlays.ts";
import type { ScenarioJob } from "./plan.ts";
import { packagesOfPlatforms } from "./presumed-packages.ts";
import type { Outcome } from "./scenario.ts";
import { packagesWantedIn } from "./unmet-needs.ts";

const MISSING_FILE = /No such file or directory|command not found/;

/** One run of a scenario. */
export interface Attempt extends Outcome {
  /** What the scenario and the fix printed. */
  readonly scriptOutput: string;
  /** True if the scanner, or a variant's condition, found that the rule does not apply. */
  readonly inapplicable?: boolean;
}

/** The packages of one scenario's root. */
export class PackageSupply {
  readonly #lowerDirsFor: LowerDirsFor;
  readonly #job: ScenarioJob;
  readonly #tools: PackageSet[];
  readonly #added: PackageSet[] = [];
  readonly #tried = new Set<string>();

  constructor(lowerDirsFor: LowerDirsFor, job: ScenarioJob, needsAnsible: boolean) {
    this.#lowerDirsFor = lowerDirsFor;
    this.#job = job;
    this.#tools = needsAnsible ? [{ packages: ANSIBLE_PACKAGES }] : [];
  }

  lowerDirs(): Promise<readonly string[]> {
    return this.#lowerDirsFor([...this.#tools, { packages: this.#job.packages }, ...this.#added]);
  }

  /** The packages that were installed although the scenario does not name them. */
  presumed(): string[] {
    return this.#added.flatMap(({ packages, onlyOffered }) => (onlyOffered ? [] : packages));
  }

  /** Adds what an attempt seems to have lacked, and tells whether the root has gained anything. */
  async addWhatLacked({ status, scriptOutput, inapplicable }: Attempt): Promise<boolean> {
    const { benchmark, platforms, packages: named } = this.#job;
    const before = await this.lowerDirs();
    const hasGrown = async (): Promise<boolean> => (await this.lowerDirs()).length > before.length;
    const install = async (names: readonly string[]): Promise<void> => {
      for (const name of names) if (!named.includes(name)) await this.#add({ packages: [name] });
    };

    if (this.#tools.length === 1 && lacksCollections(scriptOutput))
      this.#tools.push({ packages: COLLECTION_PACKAGES });
    for (const name of packagesWantedIn(scriptOutput))
      await this.#add({ packages: [name], onlyOffered: true });
    if (status === "passed" || (await hasGrown())) return hasGrown();

    // What follows is a guess, so it is made only for a scenario that has not passed, and a step at a time.
    const lacksFile = MISSING_FILE.test(scriptOutput);
    if (lacksFile || inapplicable) await install(packagesOfPlatforms(benchmark, platforms));
    if (lacksFile && !(await hasGrown()) && benchmark.product.properties.init_system === "systemd")
      await install(["systemd"]);
    return hasGrown();
  }

  async #add(set: PackageSet): Promise<void> {
    const id = JSON.stringify(set);
    if (this.#tried.has(id)) return;
    this.#tried.add(id);
    const before = await this.lowerDirs();
    this.#added.push(set);
    try {
      // A package of the base root needs no overlay.
      if ((await this.lowerDirs()).length === before.length) this.#added.pop();
    } catch (cause) {
      if (!(cause instanceof PackageError)) throw cause;
      // A real system of this release would not have the package either.
      this.#added.pop();
    }
  }
}
