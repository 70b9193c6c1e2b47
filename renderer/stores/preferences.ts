/** Preferences are kept by the service, in a file that users may edit, so each is checked as it is read. */
import type { ZodMiniType } from "zod/mini";
import { request } from "../service/client.ts";
import { reportError } from "./log.ts";
import { useSession } from "./session.ts";

export interface Preference<Value> {
  get(): Value;
  /** The hook. */
  use(): Value;
  /** Takes effect at once, and then in every window. `undefined` restores the default. */
  set(value: Value | undefined): void;
}

export function definePreference<Value>(key: string, schema: ZodMiniType<Value>, usual: Value): Preference<Value> {
  // Every event brings new objects; equal ones must not look like a change.
  let last: { stored: unknown; text: string | undefined; value: Value } = {
    stored: undefined,
    text: undefined,
    value: usual,
  };
  const read = (stored: unknown): Value => {
    if (stored === last.stored) return last.value;
    const text = JSON.stringify(stored);
    last = { stored, text, value: text === last.text ? last.value : (schema.safeParse(stored).data ?? usual) };
    return last.value;
  };
  return {
    get: () => read(useSession.getState().preferences[key]),
    use: function usePreference() {
      return useSession(({ preferences }) => read(preferences[key]));
    },
    set(value) {
      useSession.setState(({ preferences }) => ({ preferences: { ...preferences, [key]: value } }));
      request("/preferences", { method: "PATCH", body: { [key]: value ?? null } }).catch(reportError);
    },
  };
}
