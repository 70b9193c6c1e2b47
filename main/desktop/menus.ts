/** The native menus: the shell's own entries, one entry a job, and whatever commands the front page has announced. */
import type { MenuItemConstructorOptions as MenuItem } from "electron";
import type { MenuCommand } from "./bridge.ts";

export interface MenuJob {
  readonly name: string;
  readonly title: string;
  readonly menu: string;
}

export interface MenuParts {
  readonly isMac: boolean;
  readonly jobs: readonly MenuJob[];
  /** Absent if there is no window. */
  readonly pageCommands: readonly MenuCommand[] | undefined;
  sendCommand(id: string): void;
  openFile(): void;
  newWindow(): void;
}

const SEPARATOR: MenuItem = { type: "separator" };

/** With Alt, since the plain keys zoom the layout. */
const INTERFACE_SIZES: MenuItem[] = [
  { role: "zoomIn", label: "Larger interface", accelerator: "CmdOrCtrl+Alt+=" },
  { role: "zoomOut", label: "Smaller interface", accelerator: "CmdOrCtrl+Alt+-" },
  { role: "resetZoom", label: "Usual interface size", accelerator: "CmdOrCtrl+Alt+0" },
];

/** Electron takes `&` for the mark of a mnemonic. */
function label(text: string): string {
  return text.replaceAll("&", "&&");
}

function commandItem({ id, title, accelerator, enabled = true, checked }: MenuCommand, parts: MenuParts): MenuItem {
  return {
    id,
    label: label(title),
    ...(checked !== undefined && { type: "checkbox", checked }),
    enabled: enabled && parts.pageCommands !== undefined,
    // macOS always acts on a menu's keys, and would take plain letters from text fields.
    accelerator: parts.isMac && !/^(Cmd|Command|Ctrl|Control)\w*\+/.test(accelerator ?? "") ? undefined : accelerator,
    registerAccelerator: false,
    click: () => parts.sendCommand(id),
  };
}

function joinGroups(...groups: MenuItem[][]): MenuItem[] {
  return groups.filter((group) => group.length > 0).flatMap((group, index) => (index ? [SEPARATOR, ...group] : group));
}

export function menuTemplate(parts: MenuParts): MenuItem[] {
  const { isMac, jobs, pageCommands = [] } = parts;
  const jobCommands = jobs.map(({ name, title, menu }) => ({ id: `job.${name}`, title, menu }));
  const announced = new Set(pageCommands.map(({ id }) => id));
  const commands: MenuCommand[] = [...pageCommands, ...jobCommands.filter(({ id }) => !announced.has(id))];
  const itemsOf = (menu: string): MenuItem[] =>
    commands
      .filter((command) => command.menu === menu)
      .flatMap((command) => [...(command.beginsGroup ? [SEPARATOR] : []), commandItem(command, parts)]);
  // The page's own entry wins, as the user may have rebound its key.
  const unlessAnnounced = (item: MenuItem): MenuItem[] => (announced.has(item.id ?? "") ? [] : [item]);
  const roles = (...names: MenuItem["role"][]): MenuItem[] => names.map((role) => ({ role }));

  const open = { id: "file.open", label: "Open…", accelerator: "CmdOrCtrl+O", click: parts.openFile };
  const newWindow = { id: "window.new", label: "New Window", accelerator: "CmdOrCtrl+Shift+N", click: parts.newWindow };
  const named = [...new Set(commands.map(({ menu }) => menu))];
  const others = named.filter((menu) => !["File", "Edit", "View", "Window", "Help"].includes(menu));
  const menus: [string, MenuItem[]][] = [
    [
      "File",
      joinGroups([...unlessAnnounced(open), ...itemsOf("File")], isMac ? roles("close") : roles("close", "quit")),
    ],
    ["Edit", joinGroups(itemsOf("Edit"), roles("cut", "copy", "paste", "selectAll"))],
    ["View", joinGroups(itemsOf("View"), INTERFACE_SIZES, roles("togglefullscreen"))],
    ...others.map((menu): [string, MenuItem[]] => [menu, itemsOf(menu)]),
    ["Window", joinGroups([...unlessAnnounced(newWindow), ...itemsOf("Window")], roles("minimize"))],
    ["Help", joinGroups(itemsOf("Help"), isMac ? [] : roles("about"))],
  ];
  const bar = menus
    .filter(([, submenu]) => submenu.length > 0)
    .map(([name, submenu]) => ({ label: label(name), submenu }));
  return [...(isMac ? roles("appMenu") : []), ...bar];
}
