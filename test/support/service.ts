/** A service that lasts for one test, and a client for it. */
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { buildSample } from "../../main/samples.ts";
import type { RunSummary } from "../../main/service/protocol.ts";
import { type Service, startService } from "../../main/service/service.ts";
import { testFolder } from "./processes.ts";

export const SAMPLE = "two-phase-clock";

export interface TrialService extends Service {
  /** `route` follows `/api`. With a body, the method is POST by default. */
  call(route: string, body?: unknown, method?: string): Promise<Response>;
  /** As `call`, for a request that must succeed. */
  ask<Reply>(route: string, body?: unknown, method?: string): Promise<Reply>;
  /** Waits for the run to end. */
  finish(run: RunSummary): Promise<RunSummary>;
}

/** A fresh copy of the sample project, alone in its folder. */
export function sampleProject(): Promise<string> {
  return buildSample(SAMPLE, testFolder());
}

export async function trialService(
  path?: string,
  preferencesFile = join(testFolder(), "preferences.json"),
): Promise<TrialService> {
  const service = await startService({ path, preferencesFile });
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= service.close());
  onTestFinished(close);
  const call: TrialService["call"] = (route, body, method = body === undefined ? "GET" : "POST") =>
    fetch(new URL(`/api${route}`, service.url), {
      method,
      headers: { Authorization: `Bearer ${service.token}`, "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
  const ask: TrialService["ask"] = async (...asked) => {
    const response = await call(...asked);
    if (!response.ok) throw new Error(`${asked[0]}: ${await response.text()}`);
    return response.json();
  };
  const finish = async ({ id }: RunSummary): Promise<RunSummary> => {
    await expect.poll(async () => (await ask<RunSummary>(`/runs/${id}`)).ended, { timeout: 90_000 }).toBeDefined();
    return ask(`/runs/${id}`);
  };
  return { ...service, close, call, ask, finish };
}
