/** Closes a document, for every window that shows it. */
import type { DocumentSummary } from "../../main/service/protocol.ts";
import { request } from "../service/client.ts";
import { useSession } from "../stores/session.ts";
import { confirm } from "../widgets/form.tsx";

export async function closeDocument({ id, name }: DocumentSummary): Promise<void> {
  const isBusy = useSession.getState().runs.some(({ document, ended }) => document === id && !ended);
  const question = `Jobs are still running on ${name}. Closing it cancels them.`;
  if (isBusy && !(await confirm("Close", question, "Cancel jobs and close"))) return;
  await request(`/documents/${id}`, { method: "DELETE" });
}
