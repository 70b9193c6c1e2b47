/**
 * The catalog: which revision each name points at, and the project's settings. It is all that opening a project reads,
 * and all that a change or an undo alters.
 *
 * Invariant: a catalog in memory never changes, and each entry's box is that of its view among this catalog's masters.
 */
import { declareBounds, instanceBounds, viewBounds } from "../../core/cells/bounds.ts";
import { addressKey, allAddresses, bottomUp, masterIndexer, mastersOf } from "../../core/cells/hierarchy.ts";
import type { AddressedView, Library, View, ViewAddress, ViewKind } from "../../core/cells/library.ts";
import { fromExactJson, toExactJson } from "../../core/exact-json.ts";
import { type Box, EMPTY_BOX, uniteBoxes } from "../../core/geometry/box.ts";
import { InputError } from "../../core/input-error.ts";
import type { TechnologySource } from "../../core/technology/source.ts";
import { type Connection, fromText, type Text } from "./connection.ts";
import { checksum } from "./content/chunks.ts";
import { layerBounds } from "./content/parts.ts";
import { headChecksum, type Revisions, readLayerCounts } from "./content/revisions.ts";
import { type BoxColumns, boxText, fromBoxColumns, sameBox } from "./content/stored-box.ts";
import { damageError } from "./failures.ts";

export interface Entry extends AddressedView {
  /** Orders cells, and views within their cell. */
  readonly position: number;
  readonly revision: number;
  readonly revisionHash: string;
  readonly box: Box;
}

/** Values are JSON. */
export type Settings = ReadonlyMap<string, string>;

export interface Catalog {
  readonly library: Library;
  readonly technologySource: TechnologySource | undefined;
  /** By `addressKey`. */
  readonly entries: ReadonlyMap<string, Entry>;
  readonly settings: Settings;
  /** Of the settings and of every name, revision and summary, so that none can be damaged unnoticed. */
  readonly hash: string;
}

/** Leaves room after each cell, so that a new view or a renamed cell moves no other. */
const CELL_SPACING = 1024;

const ENTRY_COLUMNS = `v.cell, v.view, v.position, v.revision, lower(hex(r.hash)), r.kind, r.content_hash,
  r.layer_counts, r.instances, v.x1, v.y1, v.x2, v.y2`;

type EntryRow = [Text, Text, number, number, string, ViewKind, string, string, number | null, ...BoxColumns];

function catalogChecksum(library: Library, entries: ReadonlyMap<string, Entry>, settings: Settings): string {
  const views = allAddresses(library).map((address) => {
    const { view, revisionHash, box } = entries.get(addressKey(address)) as Entry;
    return [address.cell, address.view, revisionHash, boxText(box), headChecksum(view)];
  });
  return checksum(JSON.stringify([[...settings].sort(([a], [b]) => (a < b ? -1 : 1)), views]));
}

/** Bounds are measured at once, as they hold only among the masters that they were stored with. */
function declareAllBounds(library: Library, entries: ReadonlyMap<string, Entry>): void {
  for (const { view, box } of entries.values()) declareBounds(view, box);
  for (const { address } of entries.values()) viewBounds(library, address);
}

/** A row whose revision is missing is left out, and so spoils the catalog's hash. */
function readEntries(revisions: Revisions, rows: EntryRow[], earlier?: Catalog): Entry[] {
  return rows.map(([cell, name, position, revision, revisionHash, kind, contentHash, counts, instances, ...box]) => {
    const address = { cell: fromText(cell), view: fromText(name) };
    const old = earlier?.entries.get(addressKey(address));
    const head = { hash: revisionHash, kind, contentHash };
    const view =
      old?.revisionHash === revisionHash
        ? old.view
        : revisions.view(
            { ...head, layerCounts: readLayerCounts(counts), masters: revisions.mastersOf(instances) },
            address,
          );
    return { address, view, position, revision, revisionHash, box: fromBoxColumns(box) };
  });
}

function assemble(connection: Connection, list: readonly Entry[], settings: Settings, earlier?: Catalog): Catalog {
  const cells = new Map<string, { name: string; views: Map<string, View> }>();
  for (const { address, view } of list) {
    const cell = cells.get(address.cell) ?? { name: address.cell, views: new Map() };
    cell.views.set(address.view, view);
    cells.set(cell.name, cell);
  }
  const entries = new Map(list.map((entry) => [addressKey(entry.address), entry]));
  try {
    const setting = <Value>(name: string): Value => fromExactJson(settings.get(name) ?? "");
    const library: Library = {
      name: setting("name"),
      dbu: setting("dbu"),
      cells,
      layerNames: new Map(setting<[string, string][]>("layerNames")),
      properties: setting("properties"),
    };
    const sameTechnology = earlier !== undefined && earlier.settings.get("technology") === settings.get("technology");
    const stored = (): TechnologySource | undefined => (settings.has("technology") ? setting("technology") : undefined);
    declareAllBounds(library, entries);
    const technologySource = sameTechnology ? earlier.technologySource : stored();
    return { library, technologySource, entries, settings, hash: catalogChecksum(library, entries, settings) };
  } catch (error) {
    if (error instanceof SyntaxError) throw damageError(connection.path, "its settings cannot be read");
    throw error instanceof InputError && !error.place ? damageError(connection.path, error.reason) : error;
  }
}

function verified(connection: Connection, catalog: Catalog, hash: string | undefined): Catalog {
  if (catalog.hash === hash) return catalog;
  throw damageError(connection.path, "its list of cells and settings does not match its hash");
}

export function readUnverifiedCatalog(connection: Connection, revisions: Revisions, earlier?: Catalog): Catalog {
  const rows = connection.rows<EntryRow>(
    `SELECT ${ENTRY_COLUMNS} FROM views v JOIN revisions r ON r.id = v.revision ORDER BY v.position`,
  );
  const settings = new Map(connection.rows<[string, string]>("SELECT name, value FROM settings"));
  return assemble(connection, readEntries(revisions, rows, earlier), settings, earlier);
}

/** Views that are as they were in `earlier` stay the same objects, with all that has been loaded for them. */
export function readCatalog(connection: Connection, revisions: Revisions, earlier?: Catalog): Catalog {
  const catalog = readUnverifiedCatalog(connection, revisions, earlier);
  return verified(connection, catalog, connection.value("SELECT hash FROM state"));
}

export function readSnapshotCatalog(connection: Connection, revisions: Revisions, id: number): Catalog {
  const rows = connection.rows<EntryRow>(
    `SELECT ${ENTRY_COLUMNS} FROM snapshot_views v JOIN revisions r ON r.id = v.revision
     WHERE snapshot = ? ORDER BY v.position`,
    id,
  );
  const settings = connection.rows<[string, string]>(
    "SELECT s.key, s.value FROM snapshots, json_each(settings) s WHERE snapshots.id = ?",
    id,
  );
  const catalog = assemble(connection, readEntries(revisions, rows), new Map(settings));
  return verified(connection, catalog, connection.value("SELECT hash FROM snapshots WHERE id = ?", id));
}

function settingsOf(library: Library, technology: TechnologySource | undefined, earlier?: Catalog): Settings {
  if (!(library.dbu > 0 && Number.isFinite(library.dbu))) throw new InputError("the database unit must be positive");
  const settings = new Map([
    ["name", toExactJson(library.name)],
    ["dbu", toExactJson(library.dbu)],
    ["layerNames", toExactJson([...library.layerNames])],
    ["properties", toExactJson(library.properties)],
  ]);
  const unchanged = technology === earlier?.technologySource ? earlier?.settings.get("technology") : undefined;
  if (technology) settings.set("technology", unchanged ?? toExactJson(technology));
  return settings;
}

function positionsOf(library: Library, earlier?: Catalog): Map<string, number> {
  const positions = new Map<string, number>();
  let last = -1;
  for (const { name: cell, views } of library.cells.values()) {
    for (const [index, view] of [...views.keys()].entries()) {
      const key = addressKey({ cell, view });
      const old = earlier?.entries.get(key)?.position ?? -1;
      if (old > last) last = old;
      else last = index > 0 ? last + 1 : (Math.floor(last / CELL_SPACING) + 1) * CELL_SPACING;
      positions.set(key, last);
    }
  }
  return positions;
}

/** So that an edit of a view's shapes need not go through its instances. */
const placedBoxes = new WeakMap<View["instances"], { readonly masters: readonly Box[]; readonly box: Box }>();

function measureInstances(view: View, masters: readonly Box[]): Box {
  const known = placedBoxes.get(view.instances);
  if (known?.masters.every((box, index) => sameBox(box, masters[index]))) return known.box;
  const indexOf = masterIndexer(view);
  let box = EMPTY_BOX;
  for (const instance of view.instances) box = uniteBoxes(box, instanceBounds(instance, masters[indexOf(instance)]));
  placedBoxes.set(view.instances, { masters, box });
  return box;
}

/** From the layers' stored bounds, so that no geometry is loaded. */
function measure(view: View, boxOf: (master: ViewAddress) => Box): Box {
  let box = measureInstances(view, mastersOf(view).map(boxOf));
  for (const shapes of view.layers.values()) box = uniteBoxes(box, layerBounds(shapes));
  return box;
}

/**
 * Stores the views of `library` that are new, and returns the catalog that names them. The tables `views` and
 * `settings` are left to the caller. Throws an `InputError` if the hierarchy is recursive.
 */
export function buildCatalog(
  revisions: Revisions,
  library: Library,
  technologySource: TechnologySource | undefined,
  earlier?: Catalog,
): Catalog {
  const settings = settingsOf(library, technologySource, earlier);
  const positions = positionsOf(library, earlier);
  const entries = new Map<string, Entry>();
  const boxOf = (master: ViewAddress): Box => entries.get(addressKey(master))?.box ?? EMPTY_BOX;
  const hasMoved = (master: ViewAddress): boolean =>
    !sameBox(boxOf(master), earlier?.entries.get(addressKey(master))?.box ?? EMPTY_BOX);
  for (const { address, view } of bottomUp(library, allAddresses(library))) {
    const key = addressKey(address);
    const old = earlier?.entries.get(key);
    const { id, hash } = old?.view === view ? { id: old.revision, hash: old.revisionHash } : revisions.write(view);
    const box = old?.revisionHash === hash && !mastersOf(view).some(hasMoved) ? old.box : measure(view, boxOf);
    entries.set(key, { address, view, position: positions.get(key) ?? 0, revision: id, revisionHash: hash, box });
  }
  declareAllBounds(library, entries);
  return { library, technologySource, entries, settings, hash: catalogChecksum(library, entries, settings) };
}
