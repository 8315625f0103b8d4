// What an editor cannot be made to show on demand: answers that come late, or not at all.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as tick } from "node:timers/promises";
import { pageFor, VIEWS } from "./fake-server";
import { type Action, type Choice, type Source, type State, Stepper } from "./stepper";
import { END, type StepParams } from "./wire";

const BROKEN = { message: "An error.", data: { reason: "broken" } };

interface Asked {
  params: StepParams;
  signal: AbortSignal;
  resolve: (answer: unknown) => void;
  reject: (error: unknown) => void;
}

/** A stepper whose requests wait until the test answers them. */
function start(choice: Partial<Choice> = {}) {
  const [pages, values]: [Asked[], Asked[]] = [[], []];
  const cursor = { line: 0, character: 0 };
  const source = (uri: string): Source => ({
    uri,
    views: () => Promise.resolve(VIEWS),
    cursor: () => cursor,
    request: (method, params, signal) =>
      new Promise((resolve, reject) => {
        (method === "lanthorn/expand" ? pages : values).push({ params, signal, resolve, reject });
      }),
  });
  const stepper = new Stepper(source("first"), () => undefined, choice);
  async function nextRequest(): Promise<Asked> {
    await tick(2);
    assert.equal(pages.length, 1);
    return pages.pop() as Asked;
  }
  async function answer(change: object = {}, asked?: Asked): Promise<StepParams> {
    const { params, resolve } = asked ?? (await nextRequest());
    resolve({ ...pageFor(params), ...change });
    await tick(2);
    return params;
  }
  void stepper.refresh();
  return { stepper, source, cursor, pages, values, nextRequest, answer };
}

void test("a burst of edits costs two requests, and only the last page is run", async () => {
  const { stepper, pages, values, nextRequest, answer } = start();
  const first = await nextRequest();
  for (let key = 0; key < 10; key++) void stepper.refresh();
  await answer({}, first);
  await answer();
  assert.deepEqual([pages.length, values.length], [0, 1]);
});

void test("keys pressed faster than the answers all count, from the result round to it again", async () => {
  const { stepper, answer } = start();
  const steps = [];
  for (let key = 0; key < 7; key++) void stepper.act({ kind: "move", move: "next" });
  for (let request = 0; request < 8; request++) steps.push((await answer()).step);
  assert.deepEqual(steps, [END, 0, 1, 2, 3, 4, 5, END]);
});

void test("the value of a step that was left is cancelled and never shown", async () => {
  const { stepper, values, answer } = start({ step: 1 });
  await answer();
  void stepper.act({ kind: "move", move: "next" });
  await answer();
  values[0]?.resolve({ label: "late" });
  await tick(2);
  assert.deepEqual([values[0]?.signal.aborted, stepper.state.value], [true, undefined]);
});

void test("an answer about the document that was left is dropped", async () => {
  const { stepper, source, nextRequest, answer } = start();
  const late = await nextRequest();
  void stepper.follow(source("second"));
  await answer({}, late);
  assert.equal(stepper.state.page, undefined);
  assert.equal((await answer()).textDocument.uri, "second");
});

void test("a broken source keeps the page, but not under another view's name", async () => {
  const { stepper, nextRequest, answer } = start();
  await answer({ text: "good" });
  void stepper.refresh();
  (await nextRequest()).reject(BROKEN);
  await tick(2);
  assert.deepEqual([stepper.state.page?.text, stepper.state.problem], ["good", "An error."]);
  void stepper.act({ kind: "view", view: "lifted" });
  (await nextRequest()).reject(BROKEN);
  await tick(2);
  assert.equal(stepper.state.page, undefined);
});

void test("a run is not kept under another strategy's name, nor a text with nothing to rewrite", async () => {
  const run = start({ view: "evaluation" });
  await run.answer();
  void run.stepper.act({ kind: "strategy", strategy: "passing" });
  (await run.nextRequest()).reject(BROKEN);
  const typing = start();
  await typing.answer({ stepCount: 0 });
  void typing.stepper.refresh();
  (await typing.nextRequest()).reject(BROKEN);
  await tick(2);
  assert.deepEqual([run.stepper.state.page, typing.stepper.state.page], [undefined, undefined]);
});

void test("the chosen step is asked for again after an error, and after a text with fewer steps", async () => {
  const { stepper, nextRequest, answer } = start({ step: 3 });
  await answer();
  void stepper.refresh();
  (await nextRequest()).reject(BROKEN);
  void stepper.refresh();
  await answer({ step: 0, stepCount: 0 });
  void stepper.refresh();
  assert.equal((await answer()).step, 3);
});

void test("keys pressed during a move that runs out of time leave its notice on show", async () => {
  const { stepper, pages, nextRequest, answer } = start({ view: "evaluation" });
  await answer();
  void stepper.act({ kind: "move", move: "last" });
  const long = await nextRequest();
  void stepper.act({ kind: "move", move: "next" });
  await answer({ timedOut: true }, long);
  assert.deepEqual([pages.length, stepper.state.page?.timedOut, stepper.state.busy], [0, true, false]);
});

void test("Home does not wait for a move that gets no answer", async () => {
  const { stepper, nextRequest, answer } = start({ view: "evaluation" });
  await answer();
  void stepper.act({ kind: "move", move: "last" });
  const endless = await nextRequest();
  void stepper.act({ kind: "move", move: "first" });
  assert.deepEqual([(await answer()).step, endless.signal.aborted], [0, true]);
});

void test("the cursor is followed from line to line, with no dimming and no second run", async () => {
  const { stepper, cursor, pages, values, answer } = start();
  await answer();
  values[0]?.resolve({ label: "7" });
  cursor.character = 5;
  stepper.cursorMoved();
  await tick(2);
  assert.equal(pages.length, 0);
  cursor.line = 29;
  stepper.cursorMoved();
  assert.equal(stepper.state.busy, false);
  assert.equal((await answer()).cursor?.line, 29);
  assert.deepEqual([stepper.state.cause, stepper.state.value, values.length], ["cursor", "7", 1]);
});

void test("a view or strategy that the server does not list gives way to the default", async () => {
  const { stepper, answer } = start({ view: "later", strategy: "unheard of", compare: true });
  const { view, step } = await answer();
  assert.deepEqual(
    [view, step, stepper.state.strategy, stepper.state.compare],
    ["passing", END, undefined, false],
  );
});

/** Lehmer's generator: numbers below `limit`, the same for the same seed. */
function randomNumbers(seed: number): (limit: number) => number {
  return (limit) => Math.floor(((seed = (seed * 48271) % 2147483647) / 7) % limit);
}

const ACTIONS: Action[] = [
  ...["next", "next", "next", "previous", "first", "last"].map((move) => ({ kind: "move", move }) as const),
  ...VIEWS.map(({ name }) => ({ kind: "view", view: name }) as const),
  ...[undefined, "passing", "minimal"].map((strategy) => ({ kind: "strategy", strategy }) as const),
  ...[40, 60].map((width) => ({ kind: "width", width }) as const),
  { kind: "step", step: 2 },
  { kind: "compare", compare: true },
];

/** Works a stepper at random, while its requests are answered late and in any order, cancelled or not. */
async function jostle(seed: number): Promise<number> {
  const random = randomNumbers(seed * 7919);
  const text = { uri: "a", version: 1, isBroken: false };
  const cursor = { line: 0, character: 0 };
  const waiting: (() => void)[] = [];
  const faults: string[] = [];
  let undimmed = 0;
  const nameOf = (uri: string, version: number, view?: string, strategy?: string) =>
    `${uri} ${version} ${view} ${view === "evaluation" ? strategy : ""}`;

  const source = (uri: string): Source => ({
    uri,
    views: () => Promise.resolve(VIEWS),
    cursor: () => ({ ...cursor }),
    request: (method, params) =>
      new Promise((resolve, reject) => {
        const name = nameOf(uri, text.version, params.view, params.strategy);
        const page = { ...pageFor(params), text: name };
        const answer = method === "lanthorn/expand" ? page : { label: `${name} ${page.step}` };
        const error = Object.assign(new Error(`${uri} ${text.version}`), { data: BROKEN.data });
        waiting.push(text.isBroken ? () => reject(error) : () => resolve(answer));
      }),
  });

  function check({ busy, problem, page, beside, value, view, strategy, compare, step }: State): void {
    const expect = (found: unknown, wanted: unknown) =>
      found === wanted || faults.push(`seed ${seed}: ${String(found)} is shown for ${String(wanted)}`);
    if (busy) return;
    expect(problem, text.isBroken ? `${text.uri} ${text.version}` : undefined);
    if (problem !== undefined) {
      if (page) expect(page.text, nameOf(text.uri, Number(page.text.split(" ")[1]), view, strategy));
      expect(value, undefined);
      return;
    }
    undimmed++;
    const name = nameOf(text.uri, text.version, view, strategy);
    expect(page?.text, name);
    expect(page?.stay.step, step);
    expect(beside?.text, compare ? nameOf(text.uri, text.version, view) : undefined);
    if (value !== undefined) expect(value, `${name} ${page?.step}`);
  }

  const stepper = new Stepper(source(text.uri), check);
  const answerOne = () => waiting.splice(random(waiting.length || 1), 1)[0]?.();
  void stepper.refresh();
  for (let turn = 0; turn < 150; turn++) {
    const kind = random(20);
    if (kind < 2) {
      Object.assign(text, { version: text.version + 1, isBroken: random(4) === 0 });
      void stepper.refresh();
    } else if (kind < 6) void stepper.act(ACTIONS[random(ACTIONS.length)] as Action);
    else if (kind === 6) {
      cursor.line++;
      stepper.cursorMoved();
    } else if (kind === 7 && random(3) === 0) void stepper.follow(source((text.uri += "a")));
    else answerOne();
    check(stepper.state);
    if (random(4) > 0) await tick(0);
  }
  do {
    answerOne();
    // Timers of one length fire in order, so the stepper's own has had its turn after these.
    await tick(0);
    await tick(0);
  } while (waiting.length > 0);

  assert.deepEqual(faults, []);
  const { busy, value, view } = stepper.state;
  assert.equal(busy, false, `seed ${seed} stays dimmed`);
  assert.equal(value === undefined, text.isBroken || view === "evaluation", `seed ${seed}: the value`);
  return undimmed;
}

void test("with answers late and out of order, what is not dimmed is of the present text and choice", async () => {
  const counts = await Promise.all(Array.from({ length: 300 }, (_, seed) => jostle(seed + 1)));
  assert.ok(counts.reduce((sum, count) => sum + count) > 3000);
});
