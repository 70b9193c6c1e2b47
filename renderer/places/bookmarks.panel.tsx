/** The shown file's bookmarks. Choosing one takes the active canvas there. */
import { Bookmark as BookmarkIcon, Pencil, Plus, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { activeViewport } from "../canvas/viewports.ts";
import { runCommand } from "../commands/command.ts";
import { matcherOf } from "../format.ts";
import type { Panel } from "../registry.ts";
import { reportError } from "../stores/log.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Empty, SearchBox } from "../widgets/notices.tsx";
import { type RowView, VirtualList } from "../widgets/virtual-list.tsx";
import { type Bookmark, replaceBookmark, useBookmarks } from "./bookmark-store.start.ts";
import { nameBookmark } from "./bookmarks.tsx";
import { describeView, exists, goTo } from "./place.ts";

function rowOf(bookmark: Bookmark): RowView {
  const { name } = bookmark;
  const view = describeView(bookmark);
  const content = (
    <>
      <BookmarkIcon className="muted" />
      <span className="grow clip">{name}</span>
      {!exists(bookmark) && <span className="warning">gone</span>}
      <IconButton
        className="on-hover"
        icon={Pencil}
        label={`Rename ${name}`}
        onClick={() => nameBookmark(bookmark, name)}
      />
      <IconButton
        className="on-hover"
        icon={Trash2}
        label={`Remove ${name}`}
        onClick={() => replaceBookmark(name).catch(reportError)}
      />
    </>
  );
  return { content, label: name, title: `${name}, in ${view}` };
}

function Content(): ReactNode {
  const [query, setQuery] = useState("");
  const [selected, setSelected] = useState<string>();
  const matches = matcherOf(query);
  const bookmarks = useBookmarks().filter(({ name, cell }) => matches(`${name} ${cell}`));
  const visit = (index: number): void => {
    setSelected(bookmarks[index].name);
    goTo(activeViewport(), bookmarks[index]).catch(reportError);
  };
  return (
    <>
      <div className="panel-bar">
        <SearchBox label="Search bookmarks" value={query} onChange={setQuery} />
        <IconButton icon={Plus} label="Add a bookmark" onClick={() => runCommand("view.bookmark")} />
      </div>
      {bookmarks.length === 0 ? (
        <Empty>{query ? "No bookmark matches." : "A bookmark keeps a cell, its depth and the spot in view."}</Empty>
      ) : (
        <VirtualList
          label="Bookmarks"
          count={bookmarks.length}
          row={(index) => rowOf(bookmarks[index])}
          selected={bookmarks.findIndex(({ name }) => name === selected)}
          onSelect={visit}
          onOpen={visit}
        />
      )}
    </>
  );
}

export default { id: "bookmarks", title: "Bookmarks", place: "left", order: 13, Content } satisfies Panel;
