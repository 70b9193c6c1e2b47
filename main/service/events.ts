/** The one stream of changes. Events are numbered, so that a window can tell which of them a snapshot already has. */
import type { ServiceChange, ServiceEvent } from "./protocol.ts";

export class Events {
  sequence = 0;
  readonly #listeners = new Set<(event: ServiceEvent) => void>();

  send(change: ServiceChange): void {
    const event = { ...change, sequence: ++this.sequence };
    for (const listener of this.#listeners) listener(event);
  }

  /** One JSON document a line. The blank first line tells the reader that it will now miss nothing. */
  stream(): ReadableStream<Uint8Array> {
    const encoder = new TextEncoder();
    let listener: (event: ServiceEvent) => void;
    return new ReadableStream({
      start: (controller) => {
        listener = (event) => controller.enqueue(encoder.encode(`${JSON.stringify(event)}\n`));
        this.#listeners.add(listener);
        controller.enqueue(encoder.encode("\n"));
      },
      cancel: () => void this.#listeners.delete(listener),
    });
  }
}
