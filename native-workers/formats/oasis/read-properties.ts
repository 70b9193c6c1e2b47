/** OASIS properties: read with their names still open, and made into ours once the name tables are complete. */
import type { Property } from "../../../core/cells/properties.ts";
import type { TextStyle } from "../../../core/cells/shapes.ts";
import type { Budget } from "../limits.ts";
import type { ByteStream } from "./byte-stream.ts";
import { type Name, NameTable } from "./names.ts";
import * as Oasis from "./records.ts";

export interface OpenProperty {
  readonly name: Name;
  readonly values: readonly (Name | number)[];
}

/** Standard properties that describe how a file is laid out, and so would be false of any other file. */
const ABOUT_THE_FILE =
  /^S_(CELL_OFFSET|BOUNDING_BOX|BOUNDING_BOXES_AVAILABLE|TOP_CELL|MAX_STRING_LENGTH|MAX_(UN)?SIGNED_INTEGER_WIDTH|(POLYGON|PATH)_MAX_VERTICES)$/;

export class PropertyReader {
  readonly names: NameTable;
  readonly strings: NameTable;
  readonly #stream: ByteStream;
  readonly #budget: Budget;
  #name: Name | undefined;
  #values: OpenProperty["values"] | undefined;

  constructor(stream: ByteStream, budget: Budget) {
    this.names = new NameTable("PROPNAME", stream, budget);
    this.strings = new NameTable("PROPSTRING", stream, budget);
    this.#stream = stream;
    this.#budget = budget;
  }

  forget(): void {
    this.#name = this.#values = undefined;
  }

  read(record: number): OpenProperty {
    const stream: ByteStream = this.#stream;
    const fields = record === Oasis.SAME_PROPERTY ? Oasis.SAME_VALUES : stream.byte();
    if (fields & Oasis.HAS_NAME) this.#name = this.names.read((fields & Oasis.NAME_BY_NUMBER) !== 0);
    if (!(fields & Oasis.SAME_VALUES)) {
      const count = fields >> 4 === Oasis.COUNT_FOLLOWS ? stream.count() : fields >> 4;
      this.#budget.spendObjects(count / 4);
      const values: (Name | number)[] = new Array(count);
      for (let index = 0; index < count; index++) values[index] = this.#readValue();
      this.#values = values;
    }
    if (!this.#name || !this.#values) stream.fail("a property reuses a name or values before any are given");
    this.#budget.spendObjects(1 + this.#values.length / 16);
    return { name: this.#name, values: this.#values };
  }

  #readValue(): Name | number {
    const stream = this.#stream;
    const type = stream.unsigned();
    if (type < Oasis.UNSIGNED) return stream.real(type);
    if (type === Oasis.UNSIGNED) return stream.unsigned();
    if (type === Oasis.SIGNED) return stream.signed();
    if (type > Oasis.LAST_STRING_NUMBER) stream.fail(`unknown type of property value ${type}`);
    return this.strings.read(type >= Oasis.FIRST_STRING_NUMBER);
  }
}

export function closeProperties(open: readonly OpenProperty[]): Property[] {
  const properties: Property[] = [];
  for (const property of open) {
    const name = property.name.text ?? "";
    const values = property.values.map((value) => (typeof value === "number" ? value : (value.text ?? "")));
    if (name === Oasis.GDS_PROPERTY && values.length === 2 && typeof values[0] === "number") {
      properties.push({ name: values[0], value: values[1] });
    } else if (!ABOUT_THE_FILE.test(name)) properties.push({ name, value: values.length === 1 ? values[0] : values });
  }
  return properties;
}

const STYLE_FIELDS: Readonly<Record<string, (value: unknown) => boolean>> = {
  angle: Number.isFinite,
  size: Number.isFinite,
  font: Number.isInteger,
  mirror: (value) => typeof value === "boolean",
  horizontal: (value) => value === "left" || value === "centre" || value === "right",
  vertical: (value) => value === "top" || value === "middle" || value === "bottom",
};

/** Nothing unless the property is a well-formed style, so that any other stays an ordinary property. */
export function textStyleOf({ name, value }: Property): TextStyle | undefined {
  if (name !== Oasis.TEXT_STYLE_PROPERTY || typeof value !== "string" || !value.startsWith("{")) return undefined;
  try {
    const style: TextStyle = JSON.parse(value);
    const isSound = Object.entries(style).every(
      ([key, it]) => Object.hasOwn(STYLE_FIELDS, key) && STYLE_FIELDS[key](it),
    );
    return isSound ? style : undefined;
  } catch {
    return undefined;
  }
}
