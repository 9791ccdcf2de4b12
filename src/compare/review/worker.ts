// A thread of a review that has several products to build.
import { workerData } from "node:worker_threads";
import { serveProducts } from "../../compiler/build/threads.ts";
import { SideBuilder } from "./build-sides.ts";
import { Sides, type SidesPlan } from "./sides.ts";

const sides = new Sides(workerData as SidesPlan);
const builder = new SideBuilder(sides);

serveProducts(
  (id) => builder.review(id),
  () => sides.close(),
);
