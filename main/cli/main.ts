/** The command line's entry on Node 24. It turns on the compile cache before anything else is loaded. */
import { enableCompileCache } from "node:module";
import { join } from "node:path";
import { userCacheFolder } from "../user-folders.ts";

// Through the environment, so that workers use it too. It holds only our own compiled code.
process.env.NODE_COMPILE_CACHE ??= join(userCacheFolder(), "code");
enableCompileCache();

void import("./program.ts").then(({ runProgram }) => runProgram(process.argv.slice(2)));
