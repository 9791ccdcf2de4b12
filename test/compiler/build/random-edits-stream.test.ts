import { describe } from "vitest";
import { testRandomEdits } from "./random-edits.ts";

describe("after random edits, a rebuild of the data stream equals a clean build", () =>
  testRandomEdits("datastream"));
