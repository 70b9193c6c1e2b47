/** Shows the file that the page's address names, or else the service's first, and tells the desktop shell of it. */
import { addressValue, rememberInAddress } from "../stores/address.ts";
import { showDocument, useDocument } from "../stores/document.ts";
import { reportError } from "../stores/log.ts";
import { useSession } from "../stores/session.ts";
import { watch } from "../stores/store.ts";
import { loadDocument } from "./opening.ts";

function announce(): void {
  const { summary } = useDocument.getState();
  rememberInAddress({ file: summary?.path, tech: summary?.technology?.given });
  window.cuttle?.setFile(summary?.path).catch(reportError);
}

async function showFirst(): Promise<void> {
  const { documents } = useSession.getState();
  const file = addressValue("file");
  if (file === undefined) return showDocument(documents[0]);
  showDocument(documents.find(({ path }) => path === file) ?? (await loadDocument(file, addressValue("tech"))));
}

export default function openFirstFile(): void {
  watch(
    useSession,
    ({ snapshots }) => snapshots > 0,
    () => showFirst().catch(reportError).finally(announce),
  );
  watch(useDocument, ({ summary }) => summary && `${summary.id} ${summary.technology?.given}`, announce);
}
