/**
 * This folder finds what renders without an error, and yet means something else than it looks. Compiled code calls its
 * checks, which never change a value, and they write to the `Watch` of the render. Each check returns at once for an
 * ordinary value, and no line is counted until a suspicion is reported.
 */
import type { CallFrame, Position } from "../errors.ts";
import type { Undefined, Value } from "../python/values.ts";
import type { TemplateSource } from "../source.ts";
import type { Call } from "../syntax/tree.ts";

export type SuspicionKind = "undefined-name" | "boolean-text" | "unrendered-tag";

export interface Suspicion {
  readonly kind: SuspicionKind;
  /** The same in every render that meets the mistake. What may differ is in the notes. */
  readonly message: string;
  readonly length: number;
  readonly notes: readonly string[];
  /** Where the author can mend it, and where the value did its harm. This counts lines, which takes time. */
  locate(): { readonly cause: CallPath; readonly use?: CallPath };
  readonly unknown?: UnknownName;
  /** True if it counts only when the unknown name is nearly a known one. */
  readonly onlyIfMisspelt?: boolean;
  /** True if it may be no mistake in a product that has other properties. */
  readonly mayDependOnProduct?: boolean;
}

export interface CallPath {
  readonly at: Position;
  /** The calls that led there, outermost first. */
  readonly calls: readonly CallFrame[];
}

export interface UnknownName {
  readonly name: string;
  /** The variables in scope, or the keys of the mapping that lacks it. */
  readonly known: readonly string[];
  /** True if the context or the globals could have supplied it. */
  readonly global: boolean;
}

/** Whoever wants to hear of a render's suspicions. */
export interface Watcher {
  /** True if the output is itself a Jinja template with the usual delimiters, as Ansible's tasks are. */
  readonly writesJinja: boolean;
  /** True if the name is in the context or among the globals, or, for a call, is that of a macro. */
  supplies(name: string, isCall: boolean): boolean;
  /** Called after the render has succeeded. */
  suspect(suspicion: Suspicion): void;
}

/** A call of a macro, or an include, that has not returned yet. */
export interface Frame {
  readonly name: string;
  readonly site: Site;
  readonly call?: { readonly node: Call; readonly callee: Value };
}

/** A place in a template, in the course of one render. */
export interface Site {
  readonly source: TemplateSource;
  readonly offset: number;
  readonly frame: Frame | undefined;
}

/** A suspicion whose places have not been turned into lines yet. */
export interface Sighting extends Omit<Suspicion, "locate"> {
  readonly site: Site;
  readonly usedAt?: Site;
  /** It counts only if this is true of the render's whole output. */
  readonly shownBy?: (output: string) => boolean;
}

/** Where an undefined value arose. The methods are called only if the value is then used. */
export interface UndefinedOrigin {
  readonly site: Site;
  /** True if its file shows that the author means it to print as nothing. */
  isOptional?(): boolean;
  explain(): { subject: string } & Pick<Suspicion, "length" | "notes" | "unknown" | "mayDependOnProduct">;
}

/** What the checks have seen in one render. */
export class Watch {
  readonly watcher: Watcher | undefined;
  frame: Frame | undefined;
  readonly origins = new Map<Undefined, UndefinedOrigin>();
  readonly #sightings: Sighting[] = [];

  constructor(watcher: Watcher | undefined) {
    this.watcher = watcher;
  }

  site(source: TemplateSource, offset: number): Site {
    return { source, offset, frame: this.frame };
  }

  /** A loop may meet one mistake many times. */
  add(sighting: Sighting): void {
    const { site, message } = sighting;
    const isRepeat = this.#sightings.some(
      (other) =>
        other.site.offset === site.offset && other.site.source === site.source && other.message === message,
    );
    if (!isRepeat) this.#sightings.push(sighting);
  }

  /** A mark for `excuseUndefinedSince`. */
  mark(): number {
    return this.#sightings.length;
  }

  /** What was computed since the mark is only tested, and never printed, so it may well come from an undefined name. */
  excuseUndefinedSince(mark: number): void {
    if (this.#sightings.length === mark) return;
    this.#sightings.push(
      ...this.#sightings
        .splice(mark)
        .filter(({ kind, onlyIfMisspelt }) => kind !== "undefined-name" || onlyIfMisspelt),
    );
  }

  /** Tells the watcher what was seen. */
  finish(output: string): void {
    for (const { site, usedAt, shownBy, ...rest } of this.#sightings) {
      if (shownBy && !shownBy(output)) continue;
      this.watcher?.suspect({
        ...rest,
        locate: () => ({ cause: pathTo(site), use: usedAt && pathTo(usedAt) }),
      });
    }
  }
}

function pathTo({ source, offset, frame }: Site): CallPath {
  const calls: CallFrame[] = [];
  for (; frame; frame = frame.site.frame)
    calls.unshift({ ...frame.site.source.position(frame.site.offset), macro: frame.name });
  return { at: source.position(offset), calls };
}
