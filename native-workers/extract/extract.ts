/** From masks to a netlist. */
import type { Library, ViewAddress } from "../../core/cells/library.ts";
import type { Marker } from "../../core/marker.ts";
import type { Netlist } from "../../core/netlist/netlist.ts";
import type { Technology } from "../../core/technology/technology.ts";
import type { Runtime } from "../runtime.ts";

export interface ExtractOptions {
  /** Give each top cell one circuit, without calls. */
  readonly flat?: boolean;
}

export interface Finding extends Marker {
  /** After an error the netlist is not the whole layout. */
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface Extraction {
  readonly netlist: Netlist;
  readonly findings: readonly Finding[];
}

export async function extractNetlist(
  _library: Library,
  _tops: ViewAddress | readonly ViewAddress[],
  _technology: Technology,
  _options: ExtractOptions,
  _runtime: Runtime,
): Promise<Extraction> {
  throw new Error("the extractor is not written yet");
}
