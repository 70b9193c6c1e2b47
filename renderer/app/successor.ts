/** The address at which a page goes on under a new service. */
import { InputError } from "../../core/input-error.ts";

const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];

/** `typed` is the new service's address, perhaps with the quotes or line break that came with copying it. */
export function successorOf(page: string, typed: string): string {
  const bare = typed.replace(/[\s"'<>]/g, "");
  const service = URL.parse(bare.includes("://") ? bare : `http://${bare}`);
  const token = service?.searchParams.get("token");
  if (!service || !token) throw new InputError("expected the whole address that Cuttle printed, with its token");
  // The page's address names the user's files and cells.
  if (service.protocol !== "http:" || !LOOPBACK.includes(service.hostname)) {
    throw new InputError("the address must be on this machine, such as http://127.0.0.1:8600/?token=…");
  }
  const successor = new URL(new URL(page).search, service.origin);
  successor.searchParams.set("token", token);
  return successor.href;
}
