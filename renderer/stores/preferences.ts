/** Preferences are kept by the service, in a file that users may edit, so each is checked as it is read. */
import type { ZodMiniType } from "zod/mini";
import { didYouMean } from "../../core/near-match.ts";
import { request } from "../service/client.ts";
import { reportError } from "./log.ts";
import { type SessionState, useSession } from "./session.ts";

export interface Preference<Value> {
  get(): Value;
  /** The hook. */
  use(): Value;
  /** Takes effect at once, and then in every window. `undefined` restores the default. */
  set(value: Value | undefined): void;
}

const schemas = new Map<string, ZodMiniType>();
const LONGEST_QUOTE = 40;

/** One at a time, so that they arrive in order. */
let writes = Promise.resolve();

/** A word may be typed in any case, and a number or truth value in quotes. */
function interpret<Value>(schema: ZodMiniType<Value>, stored: unknown): ReturnType<typeof schema.safeParse> {
  const parsed = schema.safeParse(stored);
  if (parsed.success || typeof stored !== "string") return parsed;
  const word = stored.trim().toLowerCase();
  const literal = /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(word) ? JSON.parse(word) : word;
  const relaxed = schema.safeParse(literal);
  return relaxed.success ? relaxed : parsed;
}

export function definePreference<Value>(key: string, schema: ZodMiniType<Value>, usual: Value): Preference<Value> {
  schemas.set(key, schema);
  // Every event brings new objects; equal ones must not look like a change.
  let last: { stored: unknown; text: string | undefined; value: Value } = {
    stored: undefined,
    text: undefined,
    value: usual,
  };
  const read = (stored: unknown): Value => {
    if (stored === last.stored) return last.value;
    const text = JSON.stringify(stored);
    last = { stored, text, value: text === last.text ? last.value : (interpret(schema, stored).data ?? usual) };
    return last.value;
  };
  // Until a write has been answered, events may still tell of earlier ones.
  let unanswered: { value: Value | undefined } | undefined;
  const current = ({ preferences }: SessionState): Value => read(unanswered ? unanswered.value : preferences[key]);
  return {
    get: () => current(useSession.getState()),
    use: function usePreference() {
      return useSession(current);
    },
    set(value) {
      const write = { value };
      const show = (): void =>
        useSession.setState(({ preferences }) => ({ preferences: { ...preferences, [key]: value } }));
      unanswered = write;
      show();
      writes = writes.then(async () => {
        await request("/preferences", { method: "PATCH", body: { [key]: value ?? null } }).catch(reportError);
        if (unanswered !== write) return;
        unanswered = undefined;
        show();
      });
    },
  };
}

/** One sentence for each value in the file that is not used. */
export function preferenceFaults(): string[] {
  return Object.entries(useSession.getState().preferences).flatMap(([key, stored]) => {
    const schema = schemas.get(key);
    if (stored === undefined || stored === null) return [];
    if (!schema) return `there is no preference "${key}"${didYouMean(key, [...schemas.keys()])}`;
    const issue = interpret(schema, stored).error?.issues[0];
    if (!issue) return [];
    const found = issue.path.reduce(
      (value, step) => (value as Record<PropertyKey, unknown>)?.[step],
      stored as unknown,
    );
    const quoted = JSON.stringify(found) ?? "missing";
    const kind = "expected" in issue ? `of type ${issue.expected}` : "valid";
    const expected = "values" in issue ? `one of ${issue.values.join(", ")}` : kind;
    const shown = quoted.length > LONGEST_QUOTE ? `${quoted.slice(0, LONGEST_QUOTE)}…` : quoted;
    return `${[key, ...issue.path].join(".")} is ${shown}, which is not ${expected}, so the default is used`;
  });
}
