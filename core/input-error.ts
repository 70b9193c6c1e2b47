/** The one error that is the user's to mend. It exits with status 2; any other exception is our bug. */

export interface Place {
  readonly file: string;
  readonly line?: number;
  readonly byte?: number;
  readonly cell?: string;
}

export function describePlace({ file, line, byte, cell }: Place): string {
  const parts = [file];
  if (line !== undefined) parts.push(`line ${line}`);
  if (byte !== undefined) parts.push(`byte ${byte}`);
  if (cell !== undefined) parts.push(`cell ${cell}`);
  return parts.join(", ");
}

export class InputError extends Error {
  override readonly name = "InputError";
  readonly reason: string;
  /** Absent for a mistake in usage, and where the thrower cannot know the file. */
  readonly place: Place | undefined;

  constructor(reason: string, place?: Place) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
    this.reason = reason;
    this.place = place;
  }
}
