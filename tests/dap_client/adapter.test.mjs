// The adapter under Microsoft's own test client. PYTHON names the interpreter.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, beforeEach, test } from "node:test";
import { fileURLToPath } from "node:url";
import { DebugClient } from "@vscode/debugadapter-testsupport";

const PARITY = `letrec
  odd = fun(n) -> if eq(n, 0) then false else even(sub(n, 1))
  even = fun(n) -> if eq(n, 0) then true else odd(sub(n, 1))
in
  if even(4) then 1 else 0
`;
const thread = { threadId: 1 };
const folder = mkdtempSync(join(tmpdir(), "lanthorn dap "));
let client;

beforeEach(() => {
  const cwd = fileURLToPath(new URL("../..", import.meta.url));
  client = new DebugClient(process.env.PYTHON, "-mlanthorn_dap", "lanthorn", { cwd }, true);
  client.defaultTimeout = 300_000;
  return client.start();
});
afterEach(() => client.stop());
after(() => rmSync(folder, { recursive: true }));

function saved(text) {
  const path = join(folder, "main.lanthorn");
  writeFileSync(path, text);
  return path;
}

const run = (launch, ...expected) => Promise.all([client.configurationSequence(), client.launch(launch), ...expected]);

async function move(request, reason, location = {}) {
  const [stack] = await Promise.all([client.assertStoppedLocation(reason, location), client[`${request}Request`](thread)]);
  return stack.body.stackFrames;
}

async function locals() {
  const [{ variablesReference }] = (await client.scopesRequest({ frameId: 1 })).body.scopes;
  const { variables } = (await client.variablesRequest({ variablesReference })).body;
  return Object.fromEntries(variables.map(({ name, value }) => [name, value]));
}

test("a program runs to its value", () =>
  run({ program: saved(PARITY) }, client.assertOutput("stdout", "1\n"), client.waitForEvent("terminated")));

test("it stops on entry", () =>
  run({ program: saved(PARITY), stopOnEntry: true }, client.assertStoppedLocation("entry", { line: 1, column: 1 })));

test("it goes from a breakpoint forwards, backwards and out", async () => {
  const path = saved(PARITY);
  await client.hitBreakpoint({ program: path }, { path, line: 2 });
  assert.deepEqual(await locals(), { n: "3" });
  await move("next", "step", { line: 2, column: 47 });
  assert.equal((await move("stepIn", "step", { line: 3 }))[0].name, "even (after 2 tail calls)");
  await move("stepBack", "step", { line: 2, column: 47 });
  await move("continue", "breakpoint", { line: 2 });
  assert.deepEqual(await locals(), { n: "1" });
  await move("stepOut", "step", { line: 5, column: 6 });
  assert.equal((await locals())["(return value of even)"], "true");
  await move("reverseContinue", "breakpoint", { line: 2 });
  assert.equal((await client.evaluateRequest({ expression: "add(n, 1)", frameId: 1 })).body.result, "2");
});

test("a column's breakpoint holds in the desugared program", async () => {
  const path = saved(PARITY);
  await client.hitBreakpoint({ program: path, strategy: "passing" }, { path, line: 2, column: 47 });
  assert.match((await locals())["odd$1"], /^odd\$0/);
});

test("a program with errors is refused", () =>
  assert.rejects(client.launch({ program: saved("add(1, nope)") }), /1:8: error\[unbound\]: Not in scope: nope/));

test("an endless program is paused and ended", async () => {
  await run({ program: saved("letrec spin = fun() -> spin() in spin()") });
  await move("pause", "pause", { line: 1 });
  await Promise.all([client.waitForEvent("terminated"), client.terminateRequest({})]);
});

test("endless recursion stops at the limit, with its stack", async () => {
  await run({ program: saved("letrec f = fun(n) ->\n add(1, f(add(n, 1))) in f(1)") }, client.waitForEvent("stopped"));
  assert.match((await client.exceptionInfoRequest(thread)).body.description, /limit of 1,250,000 calls/);
  const { stackFrames, totalFrames } = (await client.stackTraceRequest({ ...thread, levels: 20 })).body;
  assert.deepEqual([stackFrames.length, totalFrames, await locals()], [20, 1_250_001, { n: "1250000" }]);
});
