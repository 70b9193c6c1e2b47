/** Objects whose fields load when they are first read, and that spread, clone and compare like plain ones. */

/**
 * Makes a constructor of such objects. All share one set of getters, and so one hidden class: with a closure for each
 * field of each object, opening a project of many cells would be slow and so would every later read.
 */
export function lazyFields<Value extends object>(
  fields: readonly (keyof Value & string)[],
): (load: <Field extends keyof Value>(field: Field) => Value[Field]) => Value {
  type Load = <Field extends keyof Value>(field: Field) => Value[Field];

  class Stored {
    readonly #load: Load;
    readonly #values: unknown[] = [];

    constructor(load: Load) {
      this.#load = load;
    }

    static getter(index: number): PropertyDescriptor {
      return {
        enumerable: true,
        get(this: Stored): unknown {
          if (!(index in this.#values)) this.#values[index] = this.#load(fields[index]);
          return this.#values[index];
        },
      };
    }
  }

  const getters = Object.fromEntries(fields.map((field, index) => [field, Stored.getter(index)]));
  return (load) => Object.defineProperties(new Stored(load), getters) as Value;
}
