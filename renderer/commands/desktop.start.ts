/** Under the desktop shell: mirrors the commands in the native menus, and says when jobs run. */
import type { MenuCommand } from "../../main/desktop/bridge.ts";
import { reportError } from "../stores/log.ts";
import { useSession } from "../stores/session.ts";
import { useChanges, watch } from "../stores/store.ts";
import { allCommands, beginsGroup, isEnabled, MENUS, runCommand } from "./command.ts";
import { keysOf } from "./keys.ts";

function menuCommands(): MenuCommand[] {
  const commands = allCommands();
  return MENUS.flatMap((menu) =>
    commands
      .filter((command) => command.menu === menu)
      .map((command, index, all) => {
        const accelerator = keysOf(command).at(0)?.replace("Ctrl+", "CmdOrCtrl+").replace(/\+$/, "Plus");
        const { id, title, scope } = command;
        return {
          id,
          title,
          menu,
          accelerator: scope ? undefined : accelerator,
          enabled: isEnabled(command),
          checked: command.isChecked?.(),
          beginsGroup: beginsGroup(command, all[index - 1]),
        };
      }),
  );
}

export default function joinDesktop(): void {
  const shell = window.cuttle;
  if (!shell) return;
  shell.onCommand(runCommand);
  let announced = "";
  useChanges.subscribe(() => {
    const commands = menuCommands();
    const text = JSON.stringify(commands);
    if (text !== announced) shell.setMenuCommands(commands).catch(reportError);
    announced = text;
  });
  watch(
    useSession,
    ({ runs }) => runs.some(({ ended }) => ended === undefined),
    (isBusy) => shell.setBusy(isBusy).catch(reportError),
  );
}
