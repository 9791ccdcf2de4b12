import { describe } from "vitest";
import { testRandomEdits } from "./random-edits.ts";

describe("after random edits, a rebuild of all outputs equals a clean build", () => testRandomEdits());
