/** A list or tree of any length, of which only the rows in sight exist. It is one stop for Tab, and arrows move in it. */
import { ChevronDown, ChevronRight } from "lucide-react";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { ROW_HEIGHT, scrollingOf, scrollToShow } from "./scrolling.ts";

export interface RowView {
  readonly content: ReactNode;
  /** Its accessible name, if its text will not do. */
  readonly label?: string;
  readonly title?: string;
  readonly className?: string;
  /** How deep it lies in a tree, from 0. Rows of a flat list have none. */
  readonly level?: number;
  /** Absent if it has no children. */
  readonly isExpanded?: boolean;
  readonly isChecked?: boolean | "mixed";
}

export interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  readonly row: (index: number) => RowView;
  /** Is kept in sight. Negative for none. */
  readonly selected?: number;
  /** By a click or an arrow. */
  readonly onSelect?: (index: number, click?: MouseEvent) => void;
  /** By a double click or Enter. */
  readonly onOpen?: (index: number) => void;
  readonly onExpand?: (index: number, isExpanded: boolean) => void;
  /** By Space. */
  readonly onCheck?: (index: number) => void;
}

const SPARE_ROWS = 8;
const INDENT = 14;

function handleKey(event: KeyboardEvent, page: number, props: VirtualListProps): void {
  const { count, row, selected = -1, onSelect, onOpen, onExpand, onCheck } = props;
  if (event.ctrlKey || event.metaKey || event.altKey || count === 0) return;
  const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -count, End: count };
  const current = selected >= 0 && selected < count ? row(selected) : undefined;
  if (event.key in steps && onSelect) {
    onSelect(Math.max(0, Math.min(count - 1, selected + steps[event.key as keyof typeof steps])));
  } else if (!current || event.target !== event.currentTarget) return;
  else if (event.key === "Enter") onOpen?.(selected);
  else if (event.key === " ") onCheck?.(selected);
  else if (event.key === "ArrowRight") {
    if (current.isExpanded === false) onExpand?.(selected, true);
  } else if (event.key !== "ArrowLeft") return;
  else if (current.isExpanded) onExpand?.(selected, false);
  else if (current.level) {
    let parent = selected;
    while (parent > 0 && (row(parent).level ?? 0) >= current.level) parent--;
    onSelect?.(parent);
  }
  event.preventDefault();
}

function Row({ id, index, top, list }: { id: string; index: number; top: number; list: VirtualListProps }): ReactNode {
  const { content, label, title, className = "", level, isExpanded, isChecked } = list.row(index);
  const twist = (event: MouseEvent): void => {
    event.stopPropagation();
    if (event.type === "click") list.onExpand?.(index, !isExpanded);
  };
  const Twisty = isExpanded ? ChevronDown : ChevronRight;
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus and the keys.
    <div
      id={id}
      role="treeitem"
      className={`row ${className}`}
      style={{ top, paddingLeft: level === undefined ? undefined : 4 + level * INDENT }}
      title={title}
      aria-label={label}
      aria-level={(level ?? 0) + 1}
      aria-selected={index === list.selected}
      aria-expanded={isExpanded}
      aria-checked={isChecked}
      onClick={(event) => list.onSelect?.(index, event)}
      onContextMenu={() => list.onSelect?.(index)}
      onDoubleClick={() => list.onOpen?.(index)}
    >
      {level !== undefined && (
        <span className="twisty">{isExpanded !== undefined && <Twisty onClick={twist} onDoubleClick={twist} />}</span>
      )}
      {content}
    </div>
  );
}

export function VirtualList(props: VirtualListProps): ReactNode {
  const { label, count, selected = -1 } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const [{ scrollTop, height }, setSight] = useState({ scrollTop: 0, height: 0 });
  useLayoutEffect(() => {
    const element = scroller.current as HTMLDivElement;
    const look = (): void => setSight({ scrollTop: element.scrollTop, height: element.clientHeight });
    const observer = new ResizeObserver(look);
    observer.observe(element);
    element.addEventListener("scroll", look);
    return () => observer.disconnect();
  }, []);
  const scrolling = scrollingOf(count, height);
  // Rows that come and go must not move the list.
  useLayoutEffect(() => {
    const element = scroller.current as HTMLDivElement;
    if (selected >= 0 && height > 0) element.scrollTop = scrollToShow(selected, element.scrollTop, height, scrolling);
  }, [selected, height > 0]);
  const offset = scrollTop * scrolling.gearing;
  const first = Math.max(0, Math.floor(offset / ROW_HEIGHT) - SPARE_ROWS);
  const end = Math.min(count, Math.ceil((offset + height) / ROW_HEIGHT) + SPARE_ROWS);
  const rows: ReactNode[] = [];
  for (let index = first; index < end; index++) {
    const top = index * ROW_HEIGHT - offset + scrollTop;
    rows.push(<Row key={index} id={`${id}-${index}`} index={index} top={top} list={props} />);
  }
  return (
    <div
      ref={scroller}
      className="virtual-list"
      role="tree"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={selected >= first && selected < end ? `${id}-${selected}` : undefined}
      onKeyDown={(event) => handleKey(event, Math.max(1, Math.floor(height / ROW_HEIGHT) - 1), props)}
    >
      <div style={{ height: scrolling.height }}>{rows}</div>
    </div>
  );
}

/** The set with `item` in it or out of it, as a tree's open rows need. */
export function toggled<Item>(items: ReadonlySet<Item>, item: Item, isIn: boolean): Set<Item> {
  return isIn ? items.union(new Set([item])) : items.difference(new Set([item]));
}
