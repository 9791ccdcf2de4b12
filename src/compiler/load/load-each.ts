import type { Loaded } from "../../model/content.ts";
import type { SourceFile } from "../../tree/layers.ts";
import type { Session, Unit } from "../cache/session.ts";

export async function loadEach<T>(
  session: Session,
  unit: Unit<SourceFile, T | null>,
  files: readonly SourceFile[],
): Promise<Loaded<T>> {
  return byOutcome(files, await Promise.all(files.map((file) => session.run(unit, file))));
}

/** Each file has an output: null if it is unfinished, and undefined if it is broken. */
export function byOutcome<T>(
  files: readonly SourceFile[],
  outputs: readonly (T | null | undefined)[],
): Loaded<T> {
  const byId = new Map<string, T>();
  const broken = new Set<string>();
  files.forEach(({ id }, index) => {
    const output = outputs[index];
    if (output === undefined) broken.add(id);
    else if (output !== null) byId.set(id, output);
  });
  return { byId, broken };
}
