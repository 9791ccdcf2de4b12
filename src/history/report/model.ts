import type { ComponentView } from "../../authoring/components/view.ts";
import type { QueryResult } from "../query/result.ts";

/** What all pages of a report have in common. */
export interface ReportContext {
  /** The products whose rules and controls are shown. */
  readonly products: readonly string[];
  /** The one product that the history is narrowed to. */
  readonly onlyProduct?: string;
  /** Oldest first. */
  readonly releases: readonly { readonly tag: string; readonly date: string }[];
  /** Whether the whole history was there to read. If not, the notices say why. */
  readonly complete: boolean;
  readonly notices: readonly string[];
}

/** What one component's page shows. */
export interface ComponentReport extends Pick<QueryResult, "episodes" | "declared" | "changes"> {
  readonly view: ComponentView;
}
