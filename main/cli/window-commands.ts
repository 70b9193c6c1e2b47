/** The two commands that show the window: `open` and `serve`. */
import { type Command, InvalidArgumentError } from "commander";

function readPort(word: string): number {
  if (!/^\d+$/.test(word) || Number(word) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(word);
}

export function addWindowCommands(program: Command): void {
  program
    .command("open")
    .description("Open the desktop application, or the same interface in the browser.")
    .argument("[in]", "A project or a layout file.")
    .option("--sample [name]", "Open a sample project.")
    .option("--tech <name|file>", "A bundled technology or a technology file.")
    .option("--browser", "Use the browser even if the desktop application is there.")
    .addHelpText("after", "\nExample:\n  cuttle open chip.gds")
    .action(async (path, options) => (await import("./open.ts")).open(path, options));
  program
    .command("serve")
    .description("Serve the interface on this machine's loopback address, and print its URL.")
    .argument("[in]", "A project or a layout file.")
    .option("--sample [name]", "Serve a sample project.")
    .option("--tech <name|file>", "A bundled technology or a technology file.")
    .option("--port <n>", "The port; by default any free one.", readPort)
    .option("--exit-with-stdin", "Stop when standard input ends, as it does when a parent process dies.")
    .addHelpText("after", "\nExample:\n  cuttle serve chip.cuttle --port 8600")
    .action(async (path, options) => (await import("./serve.ts")).serve(path, options));
}
