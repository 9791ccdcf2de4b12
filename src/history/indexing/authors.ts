// Authors follow .mailmap. That file can change while the history does not, so the index keeps each author as the
// commits spell them, and asks git for their names again whenever the mailmap differs.
import type { Database } from "better-sqlite3";
import { runGit } from "../../base/git/run.ts";
import type { Person } from "./commits.ts";

interface PersonRow extends Person {
  readonly id: number;
  readonly mapped: string;
}

/** The JSON for `changes.authors`. */
export function namesOf(people: readonly Pick<Person, "name">[]): string {
  return JSON.stringify([...new Set(people.map(({ name }) => name))]);
}

/** Gives a function that stores the authors of a change. A new person has their own name until `applyMailmap` runs. */
export function authorWriter(db: Database): (change: number, authors: readonly Person[]) => void {
  const addPerson = db.prepare(
    "INSERT OR IGNORE INTO people (name, email, mapped) VALUES (:name, :email, :name)",
  );
  const addAuthorship = db.prepare(
    "INSERT OR IGNORE INTO authorships SELECT :change, id FROM people WHERE name = :name AND email = :email",
  );
  return (change, authors) => {
    for (const { name, email } of new Map(
      authors.map((each) => [`${each.name}\0${each.email}`, each]),
    ).values()) {
      addPerson.run({ name, email });
      addAuthorship.run({ change, name, email });
    }
  };
}

/** Rewrites the authors of each change that has, or had, a person whom the mailmap gives another name. */
export async function applyMailmap(db: Database, root: string, lastSettledId: number): Promise<void> {
  const people = db.prepare<[], PersonRow>("SELECT * FROM people").all();
  if (people.length === 0) return;
  const contacts = people.map(({ name, email }) => `${withoutBrackets(name)} <${withoutBrackets(email)}>\n`);
  const answers = await runGit(root, ["check-mailmap", "--stdin"], contacts.join(""));

  const setName = db.prepare("UPDATE people SET mapped = ? WHERE id = ?");
  const renamed: number[] = [];
  for (const [index, person] of people.entries()) {
    const answered = answers[index]?.replace(/ ?<[^<]*$/, "");
    const mapped = !answered || answered === withoutBrackets(person.name) ? person.name : answered;
    if (mapped === person.mapped) continue;
    setName.run(mapped, person.id);
    renamed.push(person.id);
  }

  const affected = db
    .prepare<[string, number], number>(
      `SELECT DISTINCT change FROM authorships JOIN people ON id = person
       WHERE person IN (SELECT value FROM json_each(?)) OR (change > ? AND mapped != name)`,
    )
    .pluck()
    .all(JSON.stringify(renamed), lastSettledId);
  const authorsOf = db.prepare<[number], { name: string }>(
    "SELECT mapped AS name FROM authorships JOIN people ON id = person WHERE change = ? ORDER BY authorships.rowid",
  );
  const setAuthors = db.prepare("UPDATE changes SET authors = ? WHERE id = ?");
  for (const change of affected) setAuthors.run(namesOf(authorsOf.all(change)), change);
}

/** Git reads a contact as a name and then an address in angle brackets. */
function withoutBrackets(text: string): string {
  return text.replace(/[<>]/g, "").trim();
}
