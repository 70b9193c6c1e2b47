/** A sample of a layer, as the canvas draws it. */
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { colourAgainst } from "../../core/drawing/colours.ts";
import { opacitiesOf } from "../../core/drawing/paint.ts";
import type { LayerDisplay } from "../../core/technology/display.ts";
import { useTheme } from "../stores/theme.ts";

interface SwatchProps {
  readonly style: Pick<LayerDisplay, "colour" | "frame" | "stipple">;
  readonly width?: number;
  readonly height?: number;
}

export function Swatch({ style: { colour, frame, stipple }, width = 26, height = 14 }: SwatchProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d", { willReadFrequently: true });
    if (!context) return;
    // At full strength, or a faint layer could not be told from its neighbours in so small a sample.
    const { wash, dots } = opacitiesOf({ stipple, faint: false });
    context.reset();
    context.fillStyle = theme.canvas;
    context.fillRect(0, 0, width, height);
    context.fillStyle = colourAgainst(colour, theme.backdrop);
    for (let y = 0; y < height; y++) {
      const row = stipple[y % stipple.length];
      for (let x = 0; x < width; x++) {
        context.globalAlpha = row[x % row.length] === "x" ? dots : wash;
        context.fillRect(x, y, 1, 1);
      }
    }
    context.globalAlpha = 1;
    context.strokeStyle = colourAgainst(frame, theme.backdrop);
    context.strokeRect(0.5, 0.5, width - 1, height - 1);
  }, [colour, frame, stipple, width, height, theme]);
  return <canvas ref={canvas} className="swatch" width={width} height={height} />;
}
