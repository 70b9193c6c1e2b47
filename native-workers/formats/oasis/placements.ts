/**
 * The placements of an OASIS file, in columns until its name tables are complete. A routed chip has a placement and a
 * naming property for each gate, and so neither leaves an object behind.
 */
import { type Instance, LAYOUT_VIEW, type Repetition } from "../../../core/cells/library.ts";
import { INSTANCE_NAME_ATTRIBUTE } from "../../../core/cells/properties.ts";
import { IntList } from "../../../core/geometry/int-list.ts";
import { type Orientation, orthogonalTransform } from "../../../core/geometry/transform.ts";
import { withProperties } from "../reading.ts";
import type { Name } from "./names.ts";
import { closeProperties, type OpenProperty } from "./read-properties.ts";
import { GDS_PROPERTY } from "./records.ts";

/** What few placements have. */
export interface Rarities {
  readonly angle: number;
  readonly magnification: number;
  readonly repetition: Repetition | undefined;
}

const STRIDE = 4;
const [X, Y, ORIENTATION, RARITIES] = [0, 1, 2, 3];

export class Placements {
  readonly #numbers = new IntList();
  readonly #masters: Name[] = [];
  readonly #rarities: Rarities[] = [];
  /** For each placement, the name and the text of a property that seems to name it. */
  readonly #namingProperties: (Name | undefined)[] = [];
  readonly #namings: (Name | undefined)[] = [];

  get count(): number {
    return this.#masters.length;
  }

  add(master: Name, orientation: Orientation, x: number, y: number, rarities: Rarities | undefined): void {
    this.#numbers.push4(x, y, orientation, rarities ? this.#rarities.push(rarities) : 0);
    this.#masters.push(master);
    this.#namingProperties.push(undefined);
    this.#namings.push(undefined);
  }

  /** Takes the last placement's first property if it has the form of a name, and says whether it did. */
  nameLast({ name, values }: OpenProperty): boolean {
    const last = this.count - 1;
    const text = values[1];
    if (values.length !== 2 || values[0] !== INSTANCE_NAME_ATTRIBUTE || typeof text === "number") return false;
    if (this.#namings[last]) return false;
    this.#namingProperties[last] = name;
    this.#namings[last] = text;
    return true;
  }

  instances(first: number, end: number): Instance[] {
    const instances: Instance[] = [];
    const numbers = this.#numbers.data;
    for (let index = first, at = first * STRIDE; index < end; index++, at += STRIDE) {
      const cell = this.#masters[index].text as string;
      const transform = orthogonalTransform(numbers[at + ORIENTATION], numbers[at + X], numbers[at + Y]);
      const naming = this.#namings[index];
      if (numbers[at + RARITIES] > 0 || (naming && this.#namingProperties[index]?.text !== GDS_PROPERTY)) {
        instances.push(this.#completed({ cell, view: LAYOUT_VIEW, transform }, index));
      } else if (naming) instances.push({ cell, view: LAYOUT_VIEW, transform, name: naming.text });
      else instances.push({ cell, view: LAYOUT_VIEW, transform });
    }
    return instances;
  }

  #completed(plain: Instance, index: number): Instance {
    const rarities: Rarities | undefined = this.#rarities[this.#numbers.data[index * STRIDE + RARITIES] - 1];
    const [name, text] = [this.#namingProperties[index], this.#namings[index]];
    let instance = plain;
    if (rarities) {
      const { angle, magnification, repetition } = rarities;
      instance = {
        ...plain,
        transform: { ...plain.transform, angle, magnification },
        ...(repetition && { repetition }),
      };
    }
    if (!name || !text) return instance;
    return withProperties(instance, closeProperties([{ name, values: [INSTANCE_NAME_ATTRIBUTE, text] }]));
  }
}
