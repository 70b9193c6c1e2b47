/** What a window without a document shows. */
import type { ReactNode } from "react";
import { runCommand } from "../commands/command.ts";
import { useFreshReply } from "../service/queries.ts";
import { reportError } from "../stores/log.ts";
import { Button } from "../widgets/buttons.tsx";
import { openPath, openSample, recentPreference } from "./opening.ts";
import { nameOfPath } from "./paths.ts";

const MARK = new URL("../app/mark.svg", import.meta.url).href;

function Choice({ title, detail, open }: { title: string; detail: string; open: () => Promise<void> }): ReactNode {
  return (
    <button type="button" className="start-choice" onClick={() => open().catch(reportError)}>
      <strong>{title}</strong>
      <span className="muted">{detail}</span>
    </button>
  );
}

export function StartScreen(): ReactNode {
  const recent = recentPreference.use();
  const { data: samples = [] } = useFreshReply<{ name: string; title: string; summary: string }[]>("/samples");
  return (
    <div className="start-screen">
      <h1>
        <img src={MARK} alt="" /> Cuttle
      </h1>
      <p className="muted">Open a project, or a GDSII, OASIS, CIF or Magic layout.</p>
      <div className="start-actions">
        <Button isPrimary onClick={() => runCommand("file.open")}>
          Open…
        </Button>
        <Button onClick={() => runCommand("job.import")}>Import into a project…</Button>
      </div>
      {recent.length > 0 && <h2>Recent</h2>}
      {recent.map((path) => (
        <Choice key={path} title={nameOfPath(path)} detail={path} open={() => openPath(path)} />
      ))}
      <h2>Samples</h2>
      {samples.map(({ name, title, summary }) => (
        <Choice key={name} title={title} detail={summary} open={() => openSample(name)} />
      ))}
    </div>
  );
}
