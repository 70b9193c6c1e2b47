/** What is selected, in figures. */
import { Highlighter, Scan } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import type { Item } from "../../main/service/canvas/protocol.ts";
import { runCommand } from "../commands/command.ts";
import type { Panel } from "../registry.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Empty } from "../widgets/notices.tsx";
import { VirtualList } from "../widgets/virtual-list.tsx";
import { extentFacts, type Fact, factsOf, holdersOf, titleOf } from "./describing.ts";
import { boundsOf } from "./selecting.ts";
import { useSelection } from "./selection.ts";
import "./selection.css";

function Facts({ facts }: { facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="facts figure">
      {facts.map(([name, value], index) => (
        <Fragment key={index}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}

function Content(): ReactNode {
  const { items, top, isPartial } = useSelection();
  const [chosen, setChosen] = useState<Item>();
  const [isLocal, setLocal] = useState(false);
  const bounds = boundsOf(items);
  if (!bounds || !top) return <Empty>Select a shape or an instance to see its properties.</Empty>;
  const index = items.length === 1 ? 0 : items.indexOf(chosen as Item);
  const item = items[index] as Item | undefined;
  return (
    <>
      <div className="properties-title">
        <h3 className="grow">{titleOf(items)}</h3>
        <IconButton icon={Scan} label="Fit selection" onClick={() => runCommand("view.fitSelection")} />
        <IconButton icon={Highlighter} label="Highlight selection" onClick={() => runCommand("select.highlight")} />
      </div>
      {isPartial && <p className="properties-note warning">The box holds more than can be selected at once.</p>}
      {items.length > 1 && (
        <VirtualList
          label="Selected"
          count={items.length}
          selected={index}
          row={(row) => ({ content: <span className="clip">{titleOf([items[row]])}</span> })}
          onSelect={(row) => setChosen(items[row])}
          onOpen={(row) => useSelection.setState({ items: [items[row]], isPartial: false })}
        />
      )}
      <div className="properties-body">
        <Facts facts={item ? factsOf(item, top.cell, isLocal) : extentFacts(bounds)} />
        {item && holdersOf(item).length > 0 && (
          <label className="properties-note muted">
            <input type="checkbox" checked={isLocal} onChange={() => setLocal(!isLocal)} />
            In its own cell's coordinates
          </label>
        )}
      </div>
    </>
  );
}

export default { id: "properties", title: "Properties", place: "lower-right", order: 25, Content } satisfies Panel;
