// The Pyodide bundle in Node, and how it recovers from what a page cannot bring about at will.

import assert from "node:assert/strict";
import { resolve } from "node:path";
import { type TestContext, test } from "node:test";
import { nodeThreads } from "../../../editors/pyodide/src/node";
import { RunnerPool } from "../../../editors/pyodide/src/runner-pool";
import { BundledServer, type Message } from "../../../editors/pyodide/src/server";
import type { FromThread, Spawn, ToThread } from "../../../editors/pyodide/src/threads";

const BUNDLE = resolve("../../dist/pyodide");
const DIED: FromThread = { kind: "died", death: { cause: "depth", detail: "" } };

function clientOf(context: TestContext, spawn: Spawn) {
  const seen: Message[] = [];
  const failures: string[] = [];
  const awaited = new Map<Message["id"], (answer: Message) => void>();
  const server = new BundledServer(spawn, {
    message: (message) => (awaited.get(message.id) ?? seen.push.bind(seen))(message),
    failed: (reason) => failures.push(reason),
  });
  context.after(() => server.dispose());
  const say = (method: string, params: object) => server.send({ jsonrpc: "2.0", method, params });
  const ask = (method: string, params: object) =>
    new Promise<Message>((settle) => {
      awaited.set(awaited.size, settle);
      server.send({ jsonrpc: "2.0", id: awaited.size - 1, method, params });
    });
  const open = (uri: string, text: string) =>
    say("textDocument/didOpen", { textDocument: { uri, languageId: "lanthorn", version: 1, text } });
  const insert = (uri: string, character: number, text: string) => {
    const range = { start: { line: 0, character }, end: { line: 0, character } };
    say("textDocument/didChange", { textDocument: { uri, version: 2 }, contentChanges: [{ range, text }] });
  };
  const run = async (uri: string) =>
    (await ask("workspace/executeCommand", { command: "lanthorn.run", arguments: [uri] })).result as
      { value?: string; error?: string } | undefined;
  return { seen, failures, say, ask, open, insert, run };
}

/** Threads with no Python in them. Each keeps what it is told, and says what the test has it say. */
function puppets() {
  const threads: { told: ToThread[]; say: (message: FromThread) => void; hasEnded: boolean }[] = [];
  const spawn: Spawn = (say) => {
    const thread = { told: [] as ToThread[], say, hasEnded: false };
    threads.push(thread);
    return { post: (message) => thread.told.push(message), end: () => (thread.hasEnded = true) };
  };
  const newest = () => threads.at(-1) ?? assert.fail();
  const kill = () => {
    newest().say({ kind: "ready" });
    newest().say(DIED);
  };
  const opened = () =>
    newest().told.flatMap((it) =>
      it.kind === "lsp" ? (/didOpen.*"text":"(.*?)"/.exec(it.text)?.[1] ?? []) : [],
    );
  return { threads, spawn, newest, kill, opened };
}

test("runs keep to their limits, and a new server takes up the session", async (context) => {
  const hearers: ((message: FromThread) => void)[] = [];
  let ended = 0;
  const client = clientOf(context, (hear) => {
    hearers.push(hear);
    const thread = nodeThreads(BUNDLE)(hear);
    return { ...thread, end: () => (ended++, thread.end()) };
  });
  await client.ask("initialize", {
    capabilities: {},
    initializationOptions: { run: { memoryMegabytes: 64 } },
  });
  client.say("initialized", {});
  client.open(
    "file:///deep",
    "letrec f = fun(n) -> if eq(n, 0) then 0 else add(1, f(sub(n, 1))) in f(1000000)",
  );
  assert.equal((await client.run("file:///deep"))?.error, "The program needs more than 64 MB of memory.");

  client.open("file:///a", "let 𝑥 = 4 in 𝑥");
  client.insert("file:///a", "let 𝑥 = 4".length, "2");
  hearers[0]?.(DIED);
  assert.deepEqual(await client.run("file:///a"), { value: "42" });

  client.say("workspace/didChangeConfiguration", { settings: { lanthorn: { run: { timeoutSeconds: 1 } } } });
  client.open("file:///loop", "letrec f = fun() -> f() in f()");
  const endedBefore = ended;
  assert.equal((await client.run("file:///loop"))?.error, "The program did not finish in 1 second.");
  assert.deepEqual(await client.run("file:///a"), { value: "42" });
  assert.equal(ended, endedBefore, "A time limit must cost no new Python.");
});

test("a deaf server is replaced, and its requests fail with the limit", async (context) => {
  context.mock.timers.enable({ apis: ["setInterval"] });
  const { threads, spawn, newest } = puppets();
  const answer = clientOf(context, spawn).ask("lanthorn/expand", {});
  const wait = (seconds: number) => Array.from({ length: seconds }, () => context.mock.timers.tick(1000));
  wait(60); // A slow download is no fault.
  newest().say({ kind: "ready" });
  wait(15);
  newest().say({ kind: "pong" });
  wait(15);
  assert.equal(threads.length, 1);
  wait(6);
  assert.deepEqual(
    threads.map((it) => it.hasEnded),
    [true, false],
  );
  assert.match((await answer).error?.message ?? "", /limit of 20 seconds/);
});

test("only the document that keeps killing the server is set aside, until it changes", (context) => {
  const { spawn, kill, opened } = puppets();
  const client = clientOf(context, spawn);
  client.open("file:///good", "good");
  client.open("file:///bad", "bad");
  kill();
  assert.deepEqual(opened(), ["good", "bad"]);
  kill();
  assert.deepEqual(opened(), ["good"]);
  assert.match(JSON.stringify(client.seen.at(-1)), /publishDiagnostics.*file:\/\/\/bad.*too deeply/);
  client.insert("file:///bad", 0, "not ");
  assert.deepEqual(opened(), ["good", "not bad"]);
});

test("a request about a new text is not failed for a death that the old text may have caused", async (context) => {
  const { spawn, newest, kill } = puppets();
  const client = clientOf(context, spawn);
  client.open("file:///a", "deep");
  const before = client.run("file:///a");
  client.insert("file:///a", 0, "not ");
  const after = client.ask("lanthorn/expand", {});
  kill();
  assert.equal(await before, undefined);
  assert.deepEqual(client.seen, []);
  assert.match(JSON.stringify(newest().told), /not deep.*lanthorn\/expand/);
  kill();
  assert.match((await after).error?.message ?? "", /too deeply/);
});

test("terms that each kill the server stop neither it nor the program", async (context) => {
  const { spawn, kill, opened } = puppets();
  const client = clientOf(context, spawn);
  client.open("file:///good", "good");
  for (let term = 0; term < 5; term++) {
    const answer = client.ask("lanthorn/calc", { term });
    kill();
    assert.ok((await answer).error);
  }
  assert.deepEqual([client.failures, opened()], [[], ["good"]]);
});

test("a long run gets a spare runner beside it, which goes when it is idle", (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const { threads, spawn, newest } = puppets();
  const pool = new RunnerPool(spawn, () => undefined);
  const add = (id: number) => pool.add({ id, request: "", seconds: 30, megabytes: 1, inBackground: false });
  const finish: FromThread = { kind: "ran", end: { answer: "" }, isSpent: false };
  pool.warmUp();
  newest().say({ kind: "ready" });
  for (let id = 0; id < 50; id++) {
    add(id);
    pool.cancel(id);
    context.mock.timers.tick(100);
    newest().say(finish);
  }
  assert.equal(threads.length, 1);

  add(50);
  context.mock.timers.tick(1000);
  newest().say({ kind: "ready" });
  add(51);
  assert.match(JSON.stringify(threads[1]?.told), /"id":51/);
  for (const thread of threads) thread.say(finish);
  context.mock.timers.tick(60_000);
  assert.deepEqual(
    threads.map((it) => it.hasEnded),
    [false, true],
  );
});

test("a server that dies of nothing is not started for ever", (context) => {
  const { threads, spawn, kill } = puppets();
  const client = clientOf(context, spawn);
  kill();
  kill();
  assert.equal(client.failures.length, 1);
  assert.deepEqual(
    threads.map((it) => it.hasEnded),
    [true, true],
  );
});
