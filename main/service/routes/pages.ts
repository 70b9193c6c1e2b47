/** The built interface: one page, and its assets. */
import { readFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { getMimeType } from "hono/utils/mime";

export function pageRoutes(folder: string): Hono {
  return (
    new Hono()
      .get("/", async (context) => {
        const page = await readFile(join(folder, "index.html"), "utf8").catch(() => {
          throw new HTTPException(503, { message: "the interface has not been built: run npm run build" });
        });
        return context.html(page, 200, { "Cache-Control": "no-store" });
      })
      // The pattern admits a plain file name only, so nothing outside the folder can be named.
      .get("/assets/:name{[\\w-][\\w.-]*}", async (context) => {
        const name = context.req.param("name");
        const bytes = await readFile(join(folder, "assets", name)).catch(() => undefined);
        if (!bytes) return context.notFound();
        return context.body(new Uint8Array(bytes), 200, {
          "Content-Type": getMimeType(extname(name)) ?? "application/octet-stream",
          "Cache-Control": "max-age=31536000, immutable",
        });
      })
  );
}
