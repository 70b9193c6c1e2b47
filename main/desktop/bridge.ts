/** What the desktop shell offers the page as `window.cuttle`. In a browser there is no such object. */

export interface FileFilter {
  readonly name: string;
  /** Without dots. */
  readonly extensions: readonly string[];
}

export interface FileDialogOptions {
  readonly title?: string;
  readonly defaultPath?: string;
  /** By default, every format that Cuttle knows. */
  readonly filters?: readonly FileFilter[];
}

/** One of the page's commands, as a native menu shows it. */
export interface MenuCommand {
  readonly id: string;
  readonly title: string;
  /** The menu's name, such as `View`. */
  readonly menu: string;
  /** Such as `CmdOrCtrl+O`. It is only shown: the page handles its own keys. */
  readonly accelerator?: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
  /** A divider comes before it. */
  readonly beginsGroup?: boolean;
}

export interface DesktopBridge {
  readonly platform: string;
  /** Asks for a file to read. Resolves to its path, or to nothing if the user cancels. */
  chooseFileToOpen(options?: FileDialogOptions): Promise<string | undefined>;
  chooseFileToSave(options?: FileDialogOptions): Promise<string | undefined>;
  /** Shows a project or layout file: in a window that already has it, else in this one if it is empty, else in a new one. */
  openPath(path: string): Promise<void>;
  /** Says which file this window shows, if any. */
  setFile(path: string | undefined): Promise<void>;
  /** Opens one more window on this window's project. `place` is a query such as `cell=inv`, added to its address. */
  newWindow(place?: string): Promise<void>;
  /** The path of a dropped file, or nothing if it is not on disk. */
  pathOfFile(file: File): string | undefined;
  /** Keeps the machine awake, and has closing ask first, while this window's jobs run. */
  setBusy(busy: boolean): Promise<void>;
  /** Hands a PDF to the system's viewer, which prints it true to scale. */
  printPdf(path: string): Promise<void>;
  /** Adds the page's own commands to the native menus. Until it is called, they hold the jobs and the shell's entries. */
  setMenuCommands(commands: readonly MenuCommand[]): Promise<void>;
  /** Menu choices arrive as command ids; a job's is `job.NAME`. Returns a function that stops listening. */
  onCommand(listener: (id: string) => void): () => void;
}

declare global {
  interface Window {
    readonly cuttle?: DesktopBridge;
  }
}
