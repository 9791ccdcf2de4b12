// How long a token lasts. An instance or a group may cap that, and shows its cap only to administrators, so sync learns
// it by being refused. Lives are whole days, as a token dies at 00:00 UTC on its date.
import { GitlabError } from "./client.ts";

export const DAY = 86_400_000;

export const USUAL_LIFE = 90;

/** What to ask for in turn, if a refusal does not name the cap. */
const SHORTER_LIVES = [60, 30, 14, 7, 3, 2, 1];

/** The date, as GitLab takes it, on which a token made now with this life dies. */
export function expiryDate(now: Date, life: number): string {
  return new Date(now.getTime() + life * DAY).toISOString().slice(0, 10);
}

export function daysUntil(date: string, now: Date): number {
  return Math.ceil((Date.parse(date) - now.getTime()) / DAY);
}

/** A token is replaced in the last third of its life, but not on its first day: a new one would die no later. */
export function isDueForRenewal(expires: number, life: number, now: Date): boolean {
  const daysLeft = Math.ceil((expires - now.getTime()) / DAY);
  return daysLeft <= Math.ceil(life / 3) && daysLeft < life;
}

/** Calls `create` with ever earlier dates, for as long as GitLab objects to the date. */
export async function withLongestLife<T>(now: Date, create: (expires: string) => Promise<T>): Promise<T> {
  for (let life = USUAL_LIFE; ;) {
    try {
      return await create(expiryDate(now, life));
    } catch (cause) {
      const shorter = cause instanceof GitlabError ? lifeAfterRefusal(cause, life, now) : undefined;
      if (shorter === undefined) throw cause;
      life = shorter;
    }
  }
}

function lifeAfterRefusal({ status, answer }: GitlabError, refused: number, now: Date): number | undefined {
  if ((status !== 400 && status !== 422) || !/expir|lifetime/i.test(answer)) return undefined;
  const [date] = /\d{4}-\d\d-\d\d/.exec(answer) ?? [];
  const named = date ? daysUntil(date, now) : Number(/(\d+) days/.exec(answer)?.[1]);
  // "Must be before" a date allows that date in GitLab's own check. If it was refused all the same, try the day before.
  const candidates = named === refused && refused < USUAL_LIFE ? [named - 1] : [named];
  return [...candidates, ...SHORTER_LIVES].find((life) => life > 0 && life < refused);
}
