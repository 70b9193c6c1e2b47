/** A stipple's dots, large enough to draw on. It is one stop for Tab: arrows move in it, and Space turns a dot. */
import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef, useState } from "react";
import { LARGEST_STIPPLE, type Stipple } from "../../core/drawing/stipples.ts";

const FEWEST_DOTS = 8;
const SIZES = [2, 4, 6, 8, 10, 12, 16, 24, LARGEST_STIPPLE];
const STEPS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function repeated(stipple: Stipple, width: number, height: number): Stipple {
  return Array.from({ length: height }, (_, y) => stipple[y % stipple.length].repeat(width).slice(0, width));
}

export function StippleGrid({ stipple, onChange }: { stipple: Stipple; onChange(stipple: Stipple): void }): ReactNode {
  const [size, setSize] = useState<number>();
  const [cursor, setCursor] = useState([0, 0]);
  const ink = useRef<string>(undefined);
  const sideFor = (length: number): number => (length === size ? size : length * Math.ceil(FEWEST_DOTS / length));
  const [width, height] = [sideFor(stipple[0].length), sideFor(stipple.length)];
  const rows = repeated(stipple, width, height);
  const [column, row] = [cursor[0] % width, cursor[1] % height];
  const opposite = (x: number, y: number): string => (rows[y][x] === "x" ? "." : "x");
  const put = (x: number, y: number, dot: string): void => {
    setCursor([x, y]);
    if (rows[y][x] !== dot) onChange(rows.with(y, rows[y].slice(0, x) + dot + rows[y].slice(x + 1)));
  };
  const paint = (event: PointerEvent): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const x = Math.floor(((event.clientX - box.left) / box.width) * width);
    const y = Math.floor(((event.clientY - box.top) / box.height) * height);
    if (event.buttons !== 1) ink.current = undefined;
    if (!rows[y]?.[x]) return;
    if (event.type === "pointerdown" && event.buttons === 1) ink.current = opposite(x, y);
    if (ink.current) put(x, y, ink.current);
  };
  const press = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (step) setCursor([(column + step[0] + width) % width, (row + step[1] + height) % height]);
    else if (event.key === " ") put(column, row, opposite(column, row));
    else return;
    event.preventDefault();
  };
  const dots = rows.flatMap((line, y) => [...line].map((dot, x) => (dot === "x" ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  const rules = [...rows.map((_, y) => `M0 ${y}h${width}`), ...Array.from(rows[0], (_, x) => `M${x} 0v${height}`)].join(
    "",
  );
  const isListed = width === height && SIZES.includes(width);
  return (
    <div className="stipple-drawing">
      <svg
        className="stipple-grid"
        role="application"
        aria-label="Stipple dots"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrows and Space.
        tabIndex={0}
        viewBox={`0 0 ${width} ${height}`}
        preserveAspectRatio="none"
        onPointerDown={paint}
        onPointerMove={paint}
        onKeyDown={press}
      >
        <path className="dots" d={dots} />
        <path className="rules" d={rules} />
        <rect className="cursor" x={column} y={row} width={1} height={1} />
      </svg>
      <select
        aria-label="Stipple size"
        value={isListed ? width : ""}
        onChange={({ target }) => {
          setSize(Number(target.value));
          onChange(repeated(stipple, Number(target.value), Number(target.value)));
        }}
      >
        {!isListed && <option value="" disabled>{`${width} × ${height}`}</option>}
        {SIZES.map((side) => (
          <option key={side} value={side}>{`${side} × ${side}`}</option>
        ))}
      </select>
    </div>
  );
}
