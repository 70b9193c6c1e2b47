/** Requests to the service. The token comes in the page's address, and goes out only as a header. */

const token = new URLSearchParams(location.search).get("token") ?? "";

/** Its message is fit to show. A status of 0 means that the service did not answer. */
export class ServiceError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export interface Asking {
  /** By default POST if there is a body, and otherwise GET. */
  readonly method?: string;
  readonly body?: unknown;
  readonly query?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

/** `route` follows `/api`. */
export async function request(route: string, { method, body, query, signal }: Asking = {}): Promise<Response> {
  const response = await fetch(`/api${route}${query ? `?${new URLSearchParams(query)}` : ""}`, {
    method: method ?? (body === undefined ? "GET" : "POST"),
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : new ServiceError(0, "the service does not answer");
  });
  if (response.ok) return response;
  const { error = response.statusText } = await response.json().catch(() => ({}));
  throw new ServiceError(response.status, error);
}

export async function ask<Reply>(route: string, asking?: Asking): Promise<Reply> {
  return (await request(route, asking)).json();
}

export function isAbort(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

/** As a sentence: the service's messages begin in lower case, to follow the command's name. */
export function messageOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}
