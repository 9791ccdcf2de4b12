import type { Session } from "../../../compiler/cache/session.ts";
import type { TemplateCall } from "../../../compiler/load/template-instance.ts";
import { templateUnit } from "../../../compiler/load/templates.ts";
import type { TemplateUse } from "../../../model/content.ts";
import { templateFiles } from "../../../tree/index.ts";

/** Loads just the template that is used. Nothing, if it is missing or broken, which is for a build to report. */
export async function templateCall(session: Session, use?: TemplateUse): Promise<TemplateCall | undefined> {
  const file = use && templateFiles(session).find(({ id }) => id === use.name);
  const definition = file && (await session.run(templateUnit, file));
  return use && definition ? { definition, use } : undefined;
}
