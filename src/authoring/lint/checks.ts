import type { ProductLintCheck, TreeLintCheck } from "./check.ts";
import { duplicateCce, malformedCce } from "./checks/cces.ts";
import { scenarioHeader, unknownPlatformName } from "./checks/headers.ts";
import { noComponent, noProfile, unknownComponentRule } from "./checks/membership.ts";
import { idleMigration, oldDefault } from "./checks/migrations.ts";
import { nearCopy } from "./checks/near-copies.ts";
import { unguardedFix, versionEpoch } from "./checks/platforms.ts";
import { productCondition, unknownProduct } from "./checks/product-names.ts";
import { redundantReference } from "./checks/references.ts";
import { strayTestFile } from "./checks/unread.ts";

export const TREE_CHECKS: readonly TreeLintCheck[] = [
  productCondition,
  unknownProduct,
  malformedCce,
  duplicateCce,
  noComponent,
  unknownComponentRule,
  noProfile,
  nearCopy,
  oldDefault,
  idleMigration,
  strayTestFile,
  unknownPlatformName,
  scenarioHeader,
];

export const PRODUCT_CHECKS: readonly ProductLintCheck[] = [redundantReference, versionEpoch, unguardedFix];
