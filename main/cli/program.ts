/** The `cuttle` command: a subcommand for each job, `open` and `serve`, and the exit status of each ending. */
import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../../core/input-error.ts";
import { didYouMean } from "../../core/near-match.ts";
import { Cancelled } from "../../native-workers/runtime.ts";
import { explainFileError } from "../jobs/failure.ts";
import type { Job } from "../jobs/job.ts";
import { JOBS } from "../jobs/jobs.ts";
import { WorkerLost } from "../jobs/pool.ts";
import { packageVersion } from "../package-root.ts";
import { addJobCommand } from "./job-command.ts";
import { EXIT, watchLauncher } from "./lifetime.ts";
import { flushOutput, tolerateClosedPipes, writeMessage } from "./terminal.ts";
import { addWindowCommands } from "./window-commands.ts";

/** Deriving flags takes time, so only the job that is named gets its own. */
export function buildProgram(jobs: readonly Job[], named: string | undefined): Command {
  const program = new Command("cuttle")
    .description("An offline workstation for chip layout. Without a command, it opens the application.")
    .version(packageVersion(), "-V, --version", "Print the version.")
    .helpOption("-h, --help", "Show this help.")
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(message.replace(/^error:/, "cuttle:")) })
    .addHelpText("after", "\nExample:\n  cuttle drc chip.gds --tech sky130\n\n`cuttle COMMAND --help` tells more.");
  program.commandsGroup("Window:");
  addWindowCommands(program);
  for (const job of jobs) {
    program.commandsGroup(`${job.menu}:`);
    if (job.name === named) addJobCommand(program, job);
    else program.command(job.name).description(job.summary);
  }
  return program.commandsGroup("Help:").helpCommand("help [command]", "Show a command's arguments and flags.");
}

/** `cuttle` and `cuttle chip.gds` mean `open`; a bare word that is no file is a misspelt command. */
function withCommand(args: readonly string[], commands: readonly string[]): string[] {
  const [first] = args;
  if (first === undefined) return ["open"];
  if (commands.includes(first) || ["help", "-h", "--help", "-V", "--version"].includes(first)) return [...args];
  if (/^\w[\w-]*$/.test(first) && !existsSync(first)) {
    throw new InputError(`no command or file "${first}"${didYouMean(first, commands) || "; try cuttle --help"}`);
  }
  return ["open", ...args];
}

function report(thrown: unknown): number {
  const error = explainFileError(thrown);
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.clean : EXIT.badInput;
  if (error instanceof Cancelled) {
    writeMessage("cuttle: stopped");
    return EXIT.interrupted;
  }
  if (error instanceof InputError || error instanceof WorkerLost) {
    writeMessage(`cuttle: ${error.message}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.fault;
  }
  writeMessage(`cuttle: internal error; please report it\n${error instanceof Error ? error.stack : error}`);
  return EXIT.fault;
}

/** Ends the process. */
export async function runProgram(args: readonly string[], jobs: readonly Job[] = JOBS): Promise<never> {
  tolerateClosedPipes();
  watchLauncher();
  // Node's own status for these is 1, which a script would take for a finished check.
  process.on("uncaughtException", (error) => process.exit(report(error)));
  process.on("beforeExit", () => process.exit(report(new Error("the command was left waiting for nothing"))));
  try {
    const program = buildProgram(jobs, args[0] === "help" ? args[1] : args[0]);
    const commands = program.commands.map((command) => command.name());
    await program.parseAsync(withCommand(args, commands), { from: "user" });
  } catch (error) {
    process.exitCode = report(error);
  }
  await flushOutput();
  process.exit();
}
