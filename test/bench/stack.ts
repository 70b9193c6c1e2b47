/** How long the service takes to answer a 3-D view of a whole layout. */
import { unpackExtrusion } from "../../core/stack/extrusion.ts";
import { countFootprints } from "../../core/stack/footprints.ts";
import type { DocumentContents, SceneSummary, Session } from "../../main/service/protocol.ts";
import { startService } from "../../main/service/service.ts";
import { bestMilliseconds, corpusFile } from "./measuring.ts";

for (const file of [
  "sky130/blocks/jar_pi.gds.gz",
  "sky130/chip8.oas",
  "sky130/chip80.oas",
  "scmos/sram-large.gds.gz",
]) {
  const { url, token, close } = await startService({ path: corpusFile(file) });
  const call = (route: string, body?: object): Promise<Response> =>
    fetch(new URL(`/api${route}`, url), {
      method: body ? "POST" : "GET",
      headers: { Authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
  const { documents }: Session = await (await call("/session")).json();
  const route = `/documents/${documents[0].id}`;
  const { tops }: DocumentContents = await (await call(route)).json();
  const { box }: SceneSummary = await (await call(`${route}/scene?${new URLSearchParams({ cell: tops[0] })}`)).json();
  let bytes = new ArrayBuffer();
  const milliseconds = await bestMilliseconds(async () => {
    bytes = await (await call(`${route}/extrusion`, { cell: tops[0], box })).arrayBuffer();
  });
  const { layers } = unpackExtrusion(bytes);
  const solids = layers.reduce((sum, layer) => sum + countFootprints(layer), 0);
  const simplified = layers.filter(({ isSimplified }) => isSimplified).length;
  console.log(
    `${file}: ${solids} solids in ${Math.round(milliseconds)} ms; ${simplified} of ${layers.length} layers simplified`,
  );
  await close();
}
