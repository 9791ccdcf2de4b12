import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** Where the tool is installed. This file is one folder down, both as source and in the bundle. */
export const PACKAGE_ROOT = dirname(dirname(fileURLToPath(import.meta.url)));
