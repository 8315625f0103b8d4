// What an editor cannot be made to show on demand: answers that come late, or not at all.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as tick } from "node:timers/promises";
import { type Choice, type Source, Stepper } from "./stepper";
import { END, type StepParams } from "./wire";

interface Asked {
  params: StepParams;
  signal: AbortSignal;
  resolve: (answer: unknown) => void;
  reject: (error: unknown) => void;
}

/** A stepper whose requests wait until the test answers them. */
function start(choice: Partial<Choice> = {}) {
  const [pages, values]: [Asked[], Asked[]] = [[], []];
  const source = (uri: string): Source => ({
    uri,
    cursor: () => undefined,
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
    resolve({ view: params.view, step: params.step === END ? 5 : params.step, stepCount: 5, ...change });
    await tick(2);
    return params;
  }
  void stepper.refresh();
  return { stepper, source, pages, values, nextRequest, answer };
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
  const broken = { message: "An error.", data: { reason: "broken" } };
  await answer({ text: "good" });
  void stepper.refresh();
  (await nextRequest()).reject(broken);
  await tick(2);
  assert.deepEqual([stepper.state.page?.text, stepper.state.problem], ["good", "An error."]);
  void stepper.act({ kind: "view", view: "lifted" });
  (await nextRequest()).reject(broken);
  await tick(2);
  assert.equal(stepper.state.page, undefined);
});

void test("the end of an endless run is the step that was reached", async () => {
  const { stepper, answer } = start({ view: "evaluation", step: END });
  await answer({ step: 9000, stepCount: null });
  assert.equal(stepper.state.step, 9000);
});
