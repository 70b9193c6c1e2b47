/** Tells of each fault in the preferences file once, as it appears. */
import { reportError, useLog } from "../stores/log.ts";
import { useSession } from "../stores/session.ts";
import { watch } from "../stores/store.ts";
import { faultsInPreferences } from "./faults.ts";

export default function tellOfFaults(): void {
  let known: string[] = [];
  const review = (): void => {
    const faults = faultsInPreferences();
    const mended = known.filter((fault) => !faults.includes(fault));
    if (mended.some((fault) => useLog.getState().alert?.includes(fault))) useLog.setState({ alert: undefined });
    const fresh = faults.filter((fault) => !known.includes(fault));
    known = faults;
    if (fresh.length > 0) reportError(fresh.join("\n"));
  };
  watch(useSession, ({ preferences }) => preferences, review);
}
