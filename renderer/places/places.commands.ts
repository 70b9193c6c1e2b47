/** Back, forward, bookmarks and linked cameras, for the active canvas. */
import { ArrowLeft, ArrowRight, Link2 } from "lucide-react";
import { activeViewport, hasSubject } from "../canvas/viewports.ts";
import type { Command } from "../commands/command.ts";
import { ownBookmarks } from "./bookmark-store.start.ts";
import { nameBookmark } from "./bookmarks.tsx";
import { historyOf } from "./history.ts";
import { isLinked, toggleLink } from "./links.ts";
import { goTo, placeOf } from "./place.ts";

function stepping(way: -1 | 1): Pick<Command, "menu" | "order" | "isEnabled" | "run"> {
  return {
    menu: "View",
    order: 1,
    isEnabled: () => historyOf(activeViewport()).has(way),
    run: () => historyOf(activeViewport()).step(way),
  };
}

function addBookmark(): unknown {
  const place = placeOf(activeViewport());
  return place && nameBookmark(place);
}

export default function placeCommands(): Command[] {
  const visits = ownBookmarks().map(
    (bookmark): Command => ({
      id: `bookmark.${bookmark.name}`,
      title: `Go to bookmark ${bookmark.name}`,
      isPassing: true,
      run: () => goTo(activeViewport(), bookmark),
    }),
  );
  return [
    { id: "view.back", title: "Back", keys: ["Alt+Left"], icon: ArrowLeft, ...stepping(-1) },
    { id: "view.forward", title: "Forward", keys: ["Alt+Right"], icon: ArrowRight, ...stepping(1) },
    {
      id: "view.bookmark",
      title: "Bookmark this view…",
      menu: "View",
      order: 2,
      keys: ["Ctrl+Shift+B"],
      isEnabled: hasSubject,
      run: addBookmark,
    },
    {
      id: "window.link",
      title: "Link camera",
      menu: "Window",
      order: 15,
      keys: ["Ctrl+L"],
      icon: Link2,
      isEnabled: hasSubject,
      isChecked: () => isLinked(activeViewport()),
      run: () => toggleLink(activeViewport()),
    },
    ...visits,
  ];
}
