// A thread of a review that has several products to build.
import { workerData } from "node:worker_threads";
import { serveProducts } from "../../compiler/build/threads.ts";
import { SideBuilder } from "./build-sides.ts";
import { Sides, type SidesPlan } from "./sides.ts";

const { plan, ids } = workerData as { plan: SidesPlan; ids: string[] };
const sides = new Sides(plan);
const builder = new SideBuilder(sides, ids);

serveProducts(
  (id) => builder.review(id),
  () => sides.close(),
);
