/**
 * The service's events. A browser allows six connections to one server, so all windows share one stream: the window
 * that holds the lock reads it and passes it on, and when that window closes the next takes over.
 */
import type { ServiceEvent } from "../../main/service/protocol.ts";
import { request } from "./client.ts";

/** After `connected`, events may have been missed, so the listener asks for a snapshot. */
export type Tidings = ServiceEvent | { readonly type: "connected" | "lost" };

const NAME = "cuttle-events";
const RETRY_MILLISECONDS = 1000;

async function readStream(tell: (tidings: Tidings) => void): Promise<void> {
  const { body } = await request("/events");
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader?.read(); piece?.value !== undefined; piece = await reader?.read()) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) tell(line === "" ? { type: "connected" } : JSON.parse(line));
  }
}

export function listenToService(hear: (tidings: Tidings) => void): void {
  // A later service may get the same port while an old page is still open.
  const name = `${NAME} ${new URLSearchParams(location.search).get("token")}`;
  const channel = new BroadcastChannel(name);
  channel.onmessage = ({ data }) => hear(data);
  let isLeaving = false;
  addEventListener("pagehide", () => {
    isLeaving = true;
  });
  const tell = (tidings: Tidings): void => {
    if (isLeaving) return;
    channel.postMessage(tidings);
    hear(tidings);
  };
  void navigator.locks.request(name, async () => {
    for (;;) {
      await readStream(tell).catch(() => {});
      tell({ type: "lost" });
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  });
}
