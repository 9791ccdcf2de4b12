import type { Origin } from "../../../model/content.ts";
import { locateYaml } from "../../../syntax/yaml/index.ts";
import { expansionOf, placeOf } from "../../../tree/read/document.ts";
import type { Expansion } from "../../../tree/read/place.ts";
import type { Reader } from "../../../tree/reader.ts";

/** A script that is a value in a YAML file. A place in it is found by the text of its line, or else is the value's. */
export function scriptInYaml(reader: Reader, origin: Origin, text: string): Expansion {
  const place: Expansion["placeOf"] = (offset, length) => {
    const whole = placeOf(reader, origin);
    const yaml = expansionOf(reader, { ...origin, file: whole.location.file });
    const { start = 0, end = 0 } = locateYaml(yaml.text, origin.path)?.value ?? {};
    const written = yaml.text.slice(0, end);
    let [lineStart, searchFrom] = [0, start];
    for (const line of text.split("\n")) {
      const found = written.indexOf(line, searchFrom);
      if (found < 0) break;
      if (offset <= lineStart + line.length) return yaml.placeOf(found + offset - lineStart, length);
      [lineStart, searchFrom] = [lineStart + line.length + 1, found + line.length];
    }
    return whole;
  };
  return { file: origin.file, text, placeOf: place };
}
