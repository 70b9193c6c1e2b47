/** A sample of a layer, as the canvas draws it. */
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { colourAgainst } from "../../core/drawing/colours.ts";
import type { LayerStyle } from "../../core/drawing/layer-styles.ts";
import { opacitiesOf } from "../../core/drawing/paint.ts";
import { useTheme } from "../stores/theme.ts";

const WIDTH = 26;
const HEIGHT = 14;

export function Swatch({ style }: { style: LayerStyle }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const { stipple } = style;
    // At full strength, or a faint layer could not be told from its neighbours in so small a sample.
    const { wash, dots } = opacitiesOf({ stipple, faint: false });
    context.reset();
    context.fillStyle = theme.canvas;
    context.fillRect(0, 0, WIDTH, HEIGHT);
    context.fillStyle = colourAgainst(style.colour, theme.backdrop);
    for (let y = 0; y < HEIGHT; y++) {
      const row = stipple[y % stipple.length];
      for (let x = 0; x < WIDTH; x++) {
        context.globalAlpha = row[x % row.length] === "x" ? dots : wash;
        context.fillRect(x, y, 1, 1);
      }
    }
    context.globalAlpha = 1;
    context.strokeStyle = colourAgainst(style.frame, theme.backdrop);
    context.strokeRect(0.5, 0.5, WIDTH - 1, HEIGHT - 1);
  }, [style, theme]);
  return <canvas ref={canvas} className="swatch" width={WIDTH} height={HEIGHT} />;
}
