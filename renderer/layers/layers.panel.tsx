/** The layer list: what each layer looks like, and whether it shows. */
import { Eye, EyeClosed, EyeOff, Focus, ListFilter } from "lucide-react";
import { type ReactNode, useState } from "react";
import * as z from "zod/mini";
import { useSubject } from "../canvas/viewports.ts";
import { matcherOf } from "../format.ts";
import type { Panel } from "../registry.ts";
import { useDocument } from "../stores/document.ts";
import {
  isLayerShown,
  isSolo,
  type LayerVisibility,
  showAllLayers,
  showLayers,
  toggleSolo,
  useLayers,
} from "../stores/layers.ts";
import { definePreference } from "../stores/preferences.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Empty, SearchBox } from "../widgets/notices.tsx";
import { type RowView, toggled, VirtualList } from "../widgets/virtual-list.tsx";
import { type LayerRow, layerRows } from "./layer-rows.ts";
import { Swatch } from "./swatch.tsx";
import "./layers.css";

const hideEmptyPreference = definePreference("hideEmptyLayers", z.boolean(), true);

function toggle({ keys }: LayerRow): void {
  showLayers(keys, !keys.some((key) => isLayerShown(useLayers.getState(), key)));
}

function rowOf(row: LayerRow, visibility: LayerVisibility): RowView {
  const shown = row.keys.filter((key) => isLayerShown(visibility, key)).length;
  const isGroup = "group" in row;
  const name = isGroup ? row.group : (row.style.name ?? row.style.key);
  const content = (
    <>
      {!isGroup && <Swatch style={row.style} />}
      <span className="grow clip">{name}</span>
      {!isGroup && name !== row.style.key && <span className="figure muted layer-number">{row.style.key}</span>}
      <IconButton
        icon={Focus}
        className="on-hover"
        tabIndex={-1}
        label={`Show only ${name}`}
        isPressed={isSolo(visibility, row.keys)}
        onClick={() => toggleSolo(row.keys)}
      />
      <IconButton
        icon={shown > 0 ? Eye : EyeClosed}
        tabIndex={-1}
        label={`${shown > 0 ? "Hide" : "Show"} ${name}`}
        onClick={() => toggle(row)}
      />
    </>
  );
  return {
    content,
    label: name,
    title: name,
    className: `${isGroup ? "layer-group" : "layer"} ${shown === 0 ? "hidden-layer" : ""}`,
    isChecked: shown === row.keys.length || (shown > 0 && "mixed"),
    ...(isGroup ? { level: 0, isExpanded: row.isExpanded } : { level: row.level }),
  };
}

function Content(): ReactNode {
  const styles = useDocument(({ contents }) => contents?.layers) ?? [];
  const used = new Set(useSubject()?.scene.layers);
  const visibility = useLayers();
  const hidesEmpty = hideEmptyPreference.use();
  const [query, setQuery] = useState("");
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const [selected, setSelected] = useState<string>();
  const matches = matcherOf(query);
  const listed = styles.filter(
    ({ key, name = "", group = "" }) => (!hidesEmpty || used.has(key)) && matches(`${name} ${key} ${group}`),
  );
  const rows = layerRows(listed, closed);
  const expand = (index: number, isOpen: boolean): void => {
    const row = rows[index];
    if ("group" in row) setClosed(toggled(closed, row.group, !isOpen));
  };
  const keys = styles.map(({ key }) => key);
  return (
    <>
      <div className="panel-bar">
        <SearchBox label="Search layers" value={query} onChange={setQuery} />
        <IconButton
          icon={ListFilter}
          label="Hide empty layers"
          isPressed={hidesEmpty}
          onClick={() => hideEmptyPreference.set(!hidesEmpty)}
        />
        {keys.every((key) => isLayerShown(visibility, key)) ? (
          <IconButton icon={EyeOff} label="Hide all layers" onClick={() => showLayers(keys, false)} />
        ) : (
          <IconButton icon={Eye} label="Show all layers" onClick={showAllLayers} />
        )}
      </div>
      {rows.length === 0 ? (
        <Empty>{query ? "No layer matches." : used.size > 0 && "This view has no layers."}</Empty>
      ) : (
        <VirtualList
          label="Layers"
          count={rows.length}
          row={(index) => rowOf(rows[index], visibility)}
          selected={rows.findIndex(({ id }) => id === selected)}
          onSelect={(index) => setSelected(rows[index].id)}
          onOpen={(index) => toggle(rows[index])}
          onCheck={(index) => toggle(rows[index])}
          onExpand={expand}
        />
      )}
    </>
  );
}

export default { id: "layers", title: "Layers", place: "right", order: 20, Content } satisfies Panel;
