/** Notices that files have changed. It polls, since designs often lie on network disks, which send no events. */
import { statSync } from "node:fs";

const POLL_MILLISECONDS = 400;

/** Differs once the file has been written, replaced or removed. */
export function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}

/** Calls back with each stamp that has stood for a whole poll, so not while a file is being written. */
export function watchStamp(stamp: () => string, onSettled: (stamp: string) => void): () => void {
  let last: string | undefined;
  const timer = setInterval(() => {
    const now = stamp();
    if (now === last) onSettled(now);
    last = now;
  }, POLL_MILLISECONDS).unref();
  return () => clearInterval(timer);
}
