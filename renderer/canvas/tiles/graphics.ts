/** Whether canvases draw with WebGL. */
import * as z from "zod/mini";
import { definePreference } from "../../stores/preferences.ts";

/** Canvases that are opened afterwards follow it. */
export const drawingPreference = definePreference("drawing", z.enum(["auto", "webgl", "plain"]), "auto");

const SOFTWARE = /swiftshader|llvmpipe|softpipe|software|basic render/i;

let hasCard: boolean | undefined;

function findCard(): boolean {
  const context = new OffscreenCanvas(1, 1).getContext("webgl2", { failIfMajorPerformanceCaveat: true });
  if (!context) return false;
  const name = context.getParameter(
    context.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER,
  );
  context.getExtension("WEBGL_lose_context")?.loseContext();
  return !SOFTWARE.test(name);
}

/** Where WebGL is emulated, copying tiles through it costs several times what the 2-D API does, and input waits for it. */
export function wantsWebGl(): boolean {
  if (drawingPreference.get() !== "auto") return drawingPreference.get() === "webgl";
  hasCard ??= findCard();
  return hasCard;
}
