/** Finds the features by their files' endings, so that adding one edits no list. Each is its file's default export. */
import { type Features, features } from "./registry.ts";

type Found<Kind extends keyof Features> = Features[Kind][number];

function inOrder<Item extends { readonly order: number }>(found: Record<string, Item>): Item[] {
  return Object.values(found).sort((a, b) => a.order - b.order);
}

export function loadFeatures(): void {
  features.panels = inOrder(import.meta.glob<Found<"panels">>("./**/*.panel.tsx", { eager: true, import: "default" }));
  features.tools = inOrder(import.meta.glob<Found<"tools">>("./**/*.tool.ts", { eager: true, import: "default" }));
  features.overlays = inOrder(
    import.meta.glob<Found<"overlays">>("./**/*.overlay.ts", { eager: true, import: "default" }),
  );
  features.statusItems = inOrder(
    import.meta.glob<Found<"statusItems">>("./**/*.status.tsx", { eager: true, import: "default" }),
  );
  features.commands = Object.values(
    import.meta.glob<Found<"commands">>("./**/*.commands.{ts,tsx}", { eager: true, import: "default" }),
  );
  features.openers = Object.values(
    import.meta.glob<Found<"openers">>("./**/*.opener.ts", { eager: true, import: "default" }),
  );
  const starters = import.meta.glob<() => void>("./**/*.start.ts", { eager: true, import: "default" });
  for (const start of Object.values(starters)) start();
}
