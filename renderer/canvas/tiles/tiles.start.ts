/** Gets ready to draw while the window waits for a document, so that its first picture need not. */
import { wantsWebGl } from "./graphics.ts";
import { paintWorker } from "./painting.ts";

export default function prepareDrawing(): void {
  paintWorker();
  setTimeout(wantsWebGl);
}
