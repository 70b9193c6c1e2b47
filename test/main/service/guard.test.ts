/** Who may talk to the service. Every request goes to the test's own service; only its headers vary. */
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import type { Session } from "../../../main/service/protocol.ts";
import { sampleProject, type TrialService, trialService } from "../../support/service.ts";

/** `fetch` would not send another `Host`, nor an untidy path. */
async function send(service: TrialService, path: string, headers: Record<string, string>, method = "GET") {
  const { hostname, port } = new URL(service.url);
  const asking = request({ hostname, port, path, method, headers, agent: false }).end();
  const [response] = (await once(asking, "response")) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

function bearer({ token }: TrialService): Record<string, string> {
  return { Authorization: `Bearer ${token}` };
}

test("every route but the assets demands the token, and only the page takes it from the address", async () => {
  const service = await trialService(await sampleProject());
  const [{ id }] = (await service.ask<Session>("/session")).documents;
  const routes = [
    ...["/", "/api/session", "/api/events", "/api/folder", "/api/path", "/api/nothing"].map((path) => ["GET", path]),
    ["GET", `/api/documents/${id}`],
    ["GET", "/assets/../api/session"],
    ["DELETE", `/api/documents/${id}`],
    ["POST", "/api/jobs/drc"],
    ["PATCH", "/api/preferences"],
  ];
  const wrong = ["", "Bearer ", `Bearer ${service.token.slice(1)}`, `Bearer ${service.token}x`, service.token];
  for (const [method, path] of routes) {
    expect((await send(service, path, {}, method)).status, path).toBe(401);
    for (const Authorization of wrong) expect((await send(service, path, { Authorization }, method)).status).toBe(401);
  }
  expect((await send(service, `/api/session?token=${service.token}`, {})).status).toBe(401);
  expect((await send(service, `/?token=${service.token}`, {})).status).not.toBe(401);
  expect((await service.ask<Session>("/session")).documents).toHaveLength(1);
});

test("a foreign Host or Origin is refused, even with the token", async () => {
  const service = await trialService();
  const { hostname, host, port } = new URL(service.url);
  expect(hostname).toBe("127.0.0.1");
  const statusWith = async (headers: Record<string, string>) =>
    (await send(service, "/api/session", { ...bearer(service), ...headers })).status;
  for (const Host of ["other.example", `other.example:${port}`, `localhost.other.example:${port}`]) {
    expect(await statusWith({ Host }), Host).toBe(403);
    expect(await statusWith({ Host, Origin: `http://${Host}` }), Host).toBe(403);
  }
  for (const Origin of ["http://other.example", "null", "http://127.0.0.1:1", `https://${host}`]) {
    expect(await statusWith({ Origin }), Origin).toBe(403);
  }
  expect(await statusWith({ Origin: `http://${host}` })).toBe(200);
  // As through a tunnel.
  expect(await statusWith({ Host: "localhost:9000", Origin: "http://localhost:9000" })).toBe(200);
});

test("the assets route serves nothing outside its folder", async () => {
  const service = await trialService();
  for (const name of ["..%2Findex.html", "..%2F..%2F..%2Fpackage.json", "..%5Cindex.html", "%2e%2e/index.html"]) {
    expect([400, 401, 404], name).toContain((await send(service, `/assets/${name}`, {})).status);
  }
});

test("a body that is too long is refused unread", async () => {
  const service = await trialService();
  const headers = { ...bearer(service), "Content-Length": String(17 << 20) };
  expect((await send(service, "/api/preferences", headers, "PATCH")).status).toBe(413);
});

test("replies allow no foreign script or frame, and one that repeats a name is never a page", async () => {
  const service = await trialService();
  const { status, headers, body } = await send(service, "/api/jobs/%3Cb%3E", bearer(service), "POST");
  expect([status, JSON.parse(body)]).toEqual([404, { error: 'there is no job "<b>"' }]);
  expect(headers["content-type"]).toMatch(/^application\/json/);
  expect(headers["x-content-type-options"]).toBe("nosniff");
  expect(headers["content-security-policy"]).toMatch(/default-src 'self'.*frame-ancestors 'none'/);
  expect(headers["access-control-allow-origin"]).toBeUndefined();
});
