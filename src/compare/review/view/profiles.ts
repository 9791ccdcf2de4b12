// A profile's selections list every group that it turns off, and so they differ whenever a product gains or loses a
// group. A reviewer wants the rules that it runs.
import { count } from "../../../base/diagnostics/format.ts";
import type { FieldChange, ProductReview, ProfileChange, Review } from "../result.ts";
import { isEdit } from "./diff-lines.ts";
import type { Entry } from "./entry.ts";
import { distinct } from "./folding.ts";
import { itemEntries } from "./items.ts";
import { reachOf } from "./reach.ts";
import { mergeItems } from "./variants.ts";

export function profileEntries(products: readonly ProductReview[], review: Review): Entry[] {
  const plain = products.map((product) => ({
    ...product,
    profiles: product.profiles.map(withPlainSelections),
  }));
  const isNoise = ({ state, differences }: ProfileChange): boolean =>
    state === "changed" && differences.length === 0;
  const changed = mergeItems(plain, ({ profiles }) => profiles.filter((profile) => !isNoise(profile)));
  const noise = mergeItems(plain, ({ profiles }) => profiles.filter(isNoise));
  const entries = itemEntries(changed, "profile", review);
  if (noise.length === 0) return entries;
  const [names, reached] = [noise.map(({ id }) => id), distinct(noise.flatMap(({ products }) => products))];
  const heading = [
    `${count(names.length, "profile")} with the same rules, and other groups turned off: `,
    { names },
  ];
  const scope = reachOf(reached, review);
  return [
    ...entries,
    { heading, scope, details: [], products: reached, profiles: names, kinds: ["profile"] },
  ];
}

function withPlainSelections(profile: ProfileChange): ProfileChange {
  if (profile.state !== "changed") return profile;
  const rules = [...profile.removed.map((id) => `-${id}`), ...profile.added.map((id) => `+${id}`)];
  const said = rules.length > 0 ? / (?:on|off)$|^.runs / : / off$/;
  const built = profile.differences.find(({ field }) => field === "selections")?.lines ?? [];
  const lines = [...rules, ...built.filter((line) => isEdit(line) && !said.test(line))];
  const selections: FieldChange[] =
    lines.length > 0 ? [{ field: "selections", state: "changed", lines }] : [];
  const others = profile.differences.filter(({ field }) => field !== "selections");
  return { ...profile, differences: [...selections, ...others] };
}
