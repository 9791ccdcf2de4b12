import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder in which the tool is installed. This code runs from dist/, or in tests from src/base/. */
export const PACKAGE_ROOT = packageAbove(fileURLToPath(import.meta.url));

function packageAbove(path: string): string {
  const dir = dirname(path);
  return dir === path || existsSync(`${dir}/package.json`) ? dir : packageAbove(dir);
}
