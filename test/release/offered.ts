// The lists in offered/. A line is `subject: trait trait ...`, and holds while the subject has all those traits.
// Further subjects and further traits are additions, and pass.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";

/** Fails with each line of the list that no longer holds. `present` maps today's subjects to their traits. */
export function expectStillOffered(list, present) {
  const file = new URL(`offered/${list}.txt`, import.meta.url);
  if (process.env.PIN_ADDITIONS) appendAdditions(file, present);
  const pinned = readList(file);
  expect(pinned.length, `offered/${list}.txt is empty`).toBeGreaterThan(0);
  const broken = pinned.flatMap(([subject, traits]) => {
    const now = present.get(subject);
    if (!now) return `${subject} is gone`;
    return traits.every((trait) => now.includes(trait))
      ? []
      : `${subject} was "${traits.join(" ")}", and is "${now.join(" ")}"`;
  });
  expect(broken, `offered/${list}.txt`).toEqual([]);
}

/**
 * Every key path of a JSON value, such as `$.rules[].id`, with its types, such as `null|string`.
 * A key that every object at its place has is also `always`.
 */
export function keyPathsOf(json) {
  const paths = new Map();
  const visit = (path, values, traits = []) => {
    if (values.length === 0) return;
    paths.set(path, [[...new Set(values.map(typeOf))].sort().join("|"), ...traits]);
    visit(`${path}[]`, values.filter(Array.isArray).flat());
    const objects = values.filter((value) => typeOf(value) === "object");
    for (const key of new Set(objects.flatMap(Object.keys))) {
      const found = objects.filter((object) => Object.hasOwn(object, key)).map((object) => object[key]);
      visit(`${path}.${key}`, found, found.length === objects.length ? ["always"] : []);
    }
  };
  visit("$", [json]);
  return paths;
}

function typeOf(value) {
  if (value === null) return "null";
  return Array.isArray(value) ? "array" : typeof value;
}

function readList(file) {
  const lines = readFileSync(file, "utf8").split(/\r?\n/).filter(Boolean);
  return lines.map((line) => {
    const [subject, traits] = line.split(": ");
    return [subject, traits.split(" ")];
  });
}

/** It never drops or weakens a line, so it cannot hide a break. */
function appendAdditions(file, present) {
  const pinned = new Map(existsSync(file) ? readList(file) : []);
  for (const [subject, traits] of present)
    pinned.set(subject, [...new Set([...(pinned.get(subject) ?? []), ...traits])]);
  writeFileSync(file, [...pinned].map(([subject, traits]) => `${subject}: ${traits.join(" ")}\n`).join(""));
}
