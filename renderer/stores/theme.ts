/** Light or dark. The colours themselves are in `styles/tokens.css`; the canvas reads them from there. */
import * as z from "zod/mini";
import type { Backdrop } from "../../core/drawing/colours.ts";
import { definePreference } from "./preferences.ts";
import { useSession } from "./session.ts";
import { createStore } from "./store.ts";

export const THEMES = ["system", "light", "dark"] as const;
export const themePreference = definePreference("theme", z.enum(THEMES), "system");

const CANVAS_TOKENS = ["canvas", "text", "muted", "accent", "marker"] as const;

export interface Theme extends Record<(typeof CANVAS_TOKENS)[number], string> {
  readonly backdrop: Backdrop;
  readonly fontFamily: string;
}

function applyTheme(backdrop: Backdrop): Theme {
  document.documentElement.dataset.theme = backdrop;
  const style = getComputedStyle(document.documentElement);
  // The build shortens colours to three digits where it can.
  const colour = (token: string): string =>
    style
      .getPropertyValue(`--${token}`)
      .trim()
      .replace(/^#(\w)(\w)(\w)$/, "#$1$1$2$2$3$3");
  const colours = Object.fromEntries(CANVAS_TOKENS.map((token) => [token, colour(token)]));
  return { ...colours, backdrop, fontFamily: style.fontFamily } as Theme;
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

function chosenBackdrop(): Backdrop {
  const chosen = themePreference.get();
  if (chosen !== "system") return chosen;
  return systemIsDark.matches ? "dark" : "light";
}

export const useTheme = createStore(applyTheme(chosenBackdrop()));

export function followTheme(): void {
  const update = (): void => {
    const backdrop = chosenBackdrop();
    if (backdrop !== useTheme.getState().backdrop) useTheme.setState(applyTheme(backdrop));
  };
  systemIsDark.addEventListener("change", update);
  useSession.subscribe(update);
}
