/** The entry file of every thread in the pool. */
import { answerTask, type EngineTable, type TaskReply, type TaskRequest } from "./task-reply.ts";

/** One line an engine: `name: () => import("./name/tasks.ts"),`. */
const ENGINES: EngineTable = {};

export default function runTask(request: TaskRequest): Promise<TaskReply> {
  return answerTask(ENGINES, request);
}
