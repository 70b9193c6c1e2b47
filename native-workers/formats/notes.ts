/** What a reader or writer has to tell the user, with each remark made once however often its cause occurs. */

export type Note = (message: string) => void;

export class Notes {
  readonly #file: string;
  readonly #remarks = new Map<string, { count: number; first: string | undefined }>();

  constructor(file: string) {
    this.#file = file;
  }

  /** `where` reads on from a comma: "in cell inv", "on line 12". */
  add(remark: string, where?: string, count = 1): void {
    const known = this.#remarks.get(remark);
    if (known) known.count += count;
    else if (count > 0) this.#remarks.set(remark, { count, first: where });
  }

  tell(note: Note | undefined): void {
    for (const [remark, { count, first }] of this.#remarks) {
      const often = count > 1 ? `${count} times${first ? `, first ${first}` : ""}` : first;
      note?.(`${this.#file}: ${remark}${often ? ` (${often})` : ""}`);
    }
    this.#remarks.clear();
  }
}

/** "a, b, c and 7 more" */
export function listSome(names: readonly string[], most = 5): string {
  return names.length <= most ? names.join(", ") : `${names.slice(0, most).join(", ")} and ${names.length - most} more`;
}
