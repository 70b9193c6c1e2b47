/** The `layers` section: what each drawn layer is called, and where layout files keep it. */
import { z } from "zod";
import { type LayerKey, numberedLayer } from "../cells/shapes.ts";
import { LAYER_NAME } from "./expression.ts";
import type { SectionReader } from "./reader.ts";

export interface TechnologyLayer {
  readonly name: string;
  readonly key: LayerKey;
  /** Its names in CIF files; the first is the one to write. */
  readonly cif: readonly string[];
  /** Where texts that name this layer's nets lie. Always includes `key` and `pins`. */
  readonly labels: readonly LayerKey[];
  /** Where pin shapes lie. They mark a conductor but do not conduct. */
  readonly pins: readonly LayerKey[];
  readonly description?: string;
}

const EXPECTED_KEY = "expected a layer and datatype, such as 68/20";

const layerKey = z
  .union([z.string().regex(/^\d+(\s*\/\s*\d+)?$/, EXPECTED_KEY), z.int().nonnegative()], EXPECTED_KEY)
  .transform((value): LayerKey => {
    const [layer, datatype = 0] = String(value).split("/").map(Number);
    return numberedLayer(layer, datatype);
  });

/** One value, or a list of them. */
export function oneOrMore<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>[]> {
  return z.preprocess((value) => (value === undefined ? [] : Array.isArray(value) ? value : [value]), z.array(schema));
}

const layerEntry = z.strictObject({
  gds: layerKey,
  cif: oneOrMore(z.string()).default([]),
  labels: oneOrMore(layerKey).default([]),
  pins: oneOrMore(layerKey).default([]),
  description: z.string().optional(),
});

export function compileLayers(reader: SectionReader): Map<string, TechnologyLayer> {
  const layers = new Map<string, TechnologyLayer>();
  const owners = new Map<LayerKey, string>();
  for (const [name, value] of Object.entries(reader.section("layers", z.record(z.string(), z.unknown())))) {
    const path = ["layers", name];
    if (!LAYER_NAME.test(name)) reader.fail(path, `layer name "${name}" must be letters, digits, "_" and "."`);
    const { gds, labels, ...rest } = reader.validate(
      path,
      typeof value === "object" ? value : { gds: value },
      layerEntry,
    );
    if (owners.has(gds)) reader.fail(path, `${gds} is already the layer "${owners.get(gds)}"`);
    owners.set(gds, name);
    layers.set(name, { name, key: gds, labels: [...new Set([...labels, ...rest.pins, gds])], ...rest });
  }
  return layers;
}
