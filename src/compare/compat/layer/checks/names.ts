// A layer overrides by name. So a name that leaves the lower tree, or arrives there, changes what the layer's file means.
import { quoted } from "../../check.ts";
import { about } from "../../tree-checks/check.ts";
import { compareSignatures } from "../../tree-checks/macros.ts";
import type { LayerCheck } from "../comparison.ts";

export const overrideOrphaned: LayerCheck = {
  id: "override-orphaned",
  purpose:
    "What the layer overrides or replaces is gone, or has another name. An override follows no rename.",
  *run({ own, before, after, successors, history }) {
    for (const [key, { kind, id, paths }] of own) {
      if (!before.below.has(key) || after.below.has(key)) continue;
      const declared = kind === "rule" || kind === "variable" ? successors[kind]?.get(id) : undefined;
      const recorded = (kind === "rule" && !declared && history?.get(id)) || [];
      const names = declared ?? recorded.map(({ name }) => name);
      const inferred = recorded.some((successor) => successor.inferred);
      const advice = names.length > 0 ? `; it is ${quoted(names)} now` : "";
      yield {
        ...about(kind, id).breaks(
          `is gone from the lower tree, so ${paths[0]} overrides nothing${advice}` +
            (inferred ? " (inferred from the history)" : ""),
        ),
        ...(names.length > 0 && { successors: names }),
        ...(inferred && { inferred }),
      };
    }
  },
};

export const nameTaken: LayerCheck = {
  id: "name-taken",
  purpose: "The lower tree now has a name that the layer defines, so the layer would override it unawares.",
  *run({ own, before, after }) {
    for (const [key, { kind, id, paths }] of own)
      if (!before.below.has(key) && after.below.has(key))
        yield about(kind, id).breaks(`is new in the lower tree, so ${paths[0]} now overrides it`);
  },
};

export const replaceMacro: LayerCheck = {
  id: "replace-macro",
  purpose:
    "The layer replaces a macro that the lower tree may now call with arguments that the layer's binds otherwise.",
  *run({ own, before, after }) {
    for (const { kind, id } of own.values()) {
      if (kind !== "macro") continue;
      const [replacement, old, current] = [before.stack, before.stack.lower, after.stack.lower].map(
        ({ tree }) => tree.macros.signature(id),
      );
      if (!replacement || !old || !current) continue;
      const [known = [], misfits = []] = [old, current].map((signature) =>
        [...compareSignatures(id, signature, replacement)].filter(({ breaking }) => breaking),
      );
      if (misfits.every(({ message }) => known.some((other) => other.message === message))) continue;
      const [below, above] = [current, replacement].map(({ parameters, implicit }) =>
        [...parameters.map(({ name, required }) => (required ? name : `${name}=...`)), ...implicit].join(
          ", ",
        ),
      );
      yield about("macro", id).breaks(`now takes (${below}) in the lower tree, but (${above}) in the layer`);
    }
  },
};
