/** Reads what is whole of a damaged project. */
import { type AddressedView, withViews } from "../../core/cells/library.ts";
import { readUnverifiedCatalog } from "./catalog.ts";
import { Connection } from "./connection.ts";
import { Revisions } from "./content/revisions.ts";
import type { SnapshotContent } from "./snapshots.ts";
import { damageOf } from "./upkeep.ts";

/** Every view that matches its hashes, loaded into memory. `note` hears of each loss and doubt. */
export function salvageProject(path: string, note: (message: string) => void): SnapshotContent {
  const connection = Connection.open(path, { readOnly: true });
  try {
    const [{ library, technologySource, entries, hash }, expected] = connection.read(() => [
      readUnverifiedCatalog(connection, new Revisions(connection)),
      connection.value("SELECT hash FROM state"),
    ]);
    if (hash !== expected) {
      note(`${path}: its list of cells is damaged; check the cells' names, the database unit and the technology`);
    }
    const whole: AddressedView[] = [];
    for (const { address, view } of entries.values()) {
      const [fault] = damageOf(view);
      if (fault) note(`${path}: view ${address.view} of ${address.cell} is left out: ${fault}`);
      else whole.push({ address, view: { ...view } });
    }
    return { library: withViews({ ...library, cells: new Map() }, whole), technologySource };
  } finally {
    connection.close();
  }
}
