import { type Fields, isFields, own } from "../../../base/data.ts";
import type { Location } from "../../../base/diagnostics/diagnostic.ts";
import { atomsOfPlatforms, renderPlatformTests } from "../../../compiler/render/applicability.ts";
import type { Resolution } from "../../../compiler/resolve/product.ts";
import type { ConditionLanguage } from "../../../model/applicability/conditions.ts";
import { epochFor, knownEpoch } from "../../../model/applicability/epochs.ts";
import {
  atomsOf,
  expressionId,
  formatExpression,
  type VersionTest,
} from "../../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../../model/applicability/parse.ts";
import { parseVersion } from "../../../model/applicability/versions.ts";
import type { CpeItem } from "../../../model/content.ts";
import { rulesIn } from "../../../model/resolved.ts";
import { placeOf } from "../../../tree/read/document.ts";
import type { ProductLintCheck, Remark } from "../check.ts";

interface PackageTest extends VersionTest {
  readonly item: CpeItem;
  readonly argument: Fields;
  readonly text: string;
  locate(): Location;
}

function packageTests({ session, sources, cpeItems }: Resolution): PackageTest[] {
  const rules = [...sources.rules.byId.values()];
  const variants = rules.flatMap(({ polymorphism }) => polymorphism?.variants ?? []);
  const mentions = [...sources.groups.byId.values(), ...rules, ...variants].flatMap(
    ({ platforms }) => platforms,
  );
  return mentions.flatMap(({ text, origin }) => {
    try {
      return atomsOf(parseExpression(text)).flatMap((atom) => {
        const item = cpeItems.get(atom.name);
        const argument = item?.args[atom.argument ?? ""];
        if (!item || argument?.pkgname === undefined) return [];
        return atom.versions.map((test) => ({
          ...test,
          item,
          argument,
          text: formatExpression({ ...atom, versions: [test] }),
          locate: () => placeOf(session, origin, "value", test.version).location,
        }));
      });
    } catch (cause) {
      // The build has reported it.
      if (cause instanceof ExpressionError) return [];
      throw cause;
    }
  });
}

export const versionEpoch: ProductLintCheck = {
  id: "version-epoch",
  purpose: "A version test has no epoch, given or declared, for a package that is known to have one.",
  run({ resolution }) {
    const { properties, lineage } = resolution.sources.product;
    const { pkg_system: system, platform_package_overrides: renamed } = properties;
    if (system !== "dpkg") return [];
    return packageTests(resolution).flatMap(
      ({ item, argument: { pkgname, epoch }, version, text, locate }) => {
        const name = String((isFields(renamed) ? own(renamed, String(pkgname)) : undefined) ?? pkgname);
        const known = knownEpoch(name, system);
        const given = parseVersion(version).epoch ?? epochFor(epoch, system, lineage);
        if (known === undefined || given !== undefined) return [];
        return {
          message: `Debian's ${name} has the epoch ${known}, so every version of it is above ${version}`,
          location: locate(),
          notes: [`declare "epoch: {dpkg: ${known}}" beside its "pkgname" in ${item.origin.file}`],
          subject: text,
        };
      },
    );
  },
};

const LANGUAGES: Readonly<Record<ConditionLanguage, string>> = { bash: "Bash", ansible: "Ansible" };

export const unguardedFix: ProductLintCheck = {
  id: "unguarded-fix",
  purpose:
    "A platform has no Bash or Ansible condition, so a fix that depends on it also runs where it does not hold.",
  async run({ resolution, benchmark }) {
    const platformTests = await renderPlatformTests(resolution);
    const found = new Map<string, Remark>();
    for (const { id, fixes, applicability, inherited } of rulesIn(benchmark)) {
      const atoms = atomsOfPlatforms([...applicability, ...inherited.flat()]);
      for (const { language } of fixes) {
        if (language !== "bash" && language !== "ansible") continue;
        for (const atom of atoms) {
          const item = resolution.cpeItems.get(atom.name);
          const subject = `${atom.name} ${language}`;
          if (!item || found.has(subject) || platformTests.get(expressionId(atom))?.[language].trim() !== "")
            continue;
          found.set(subject, {
            message: `"${atom.name}" has no ${LANGUAGES[language]} condition, so fixes run whether or not it holds`,
            location: placeOf(resolution.session, item.origin, "key").location,
            notes: [`the fix of "${id}" is one`],
            subject,
          });
        }
      }
    }
    return [...found.values()];
  },
};
