/** Keeps other users of this machine, and pages of other sites in the user's browser, away from the service. */
import { createHash, timingSafeEqual } from "node:crypto";
import type { Context, MiddlewareHandler } from "hono";

const HEADERS = {
  "Content-Security-Policy": [
    "default-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

/** Any port will do, since a tunnel may give the service another. A rebound DNS name shows as itself here. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

/** A browser cannot give the page's own request a header. Everywhere else a token in the address is ignored. */
function offeredToken({ req }: Context): string {
  const bearer = /^Bearer (.+)$/i.exec(req.header("Authorization") ?? "")?.[1];
  return bearer ?? (req.path === "/" ? req.query("token") : undefined) ?? "";
}

export function guard(token: string): MiddlewareHandler {
  const expected = digest(token);
  return async (context, next) => {
    for (const [name, value] of Object.entries(HEADERS)) context.header(name, value);
    const host = context.req.header("Host") ?? "";
    const origin = context.req.header("Origin");
    if (!LOOPBACK_HOST.test(host)) return context.json({ error: "Cuttle answers only on the loopback address" }, 403);
    if (origin !== undefined && origin !== `http://${host}`) {
      return context.json({ error: "Cuttle answers only its own pages" }, 403);
    }
    // The interface's scripts and styles are the same for everyone, and hold nothing of the user's.
    const isPublic = context.req.path.startsWith("/assets/");
    if (!isPublic && !timingSafeEqual(digest(offeredToken(context)), expected)) {
      return context.json({ error: "The token is missing or wrong: use the whole address that Cuttle printed" }, 401);
    }
    return next();
  };
}
