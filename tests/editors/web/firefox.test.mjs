// The main jobs in the Firefox on PATH. Playwright drives only its own build of it, so this uses Puppeteer.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

const project = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const puppeteer = createRequire(project("editors/web/package.json"))("puppeteer-core");

const PATIENCE_MS = 120_000;
const OFFLINE = {
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "app.normandy.enabled": false,
  "toolkit.telemetry.enabled": false,
  "dom.push.connection.enabled": false,
  "browser.region.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
};

let host, browser, page;
const faults = [];

before(async () => {
  // A port of 0 is any that is free.
  host = spawn(process.env.PYTHON ?? "python3", [project("editors/web/serve.py"), project("dist/site"), "0"]);
  const [port] = /(?<=:)\d+/.exec(await once(host.stdout, "data"));
  const found = execFileSync("sh", ["-c", "command -v firefox-esr || command -v firefox"]);
  const executablePath = found.toString().trim();
  browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    extraPrefsFirefox: OFFLINE,
    timeout: PATIENCE_MS,
  });
  page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => faults.push(error.message));
  await page.setViewport({ width: 1280, height: 720 });
  await page.goto(`http://127.0.0.1:${port}/`);
  await shows("#status", "works offline");
});

after(async () => {
  host?.kill();
  await browser?.close();
});

async function shows(selector, words) {
  const holds = (selector, words) =>
    document.querySelector(selector)?.textContent.replace(/\s+/g, " ").includes(words);
  await page.waitForFunction(holds, { polling: 100 }, selector, words).catch(async () => {
    const shown = await page.$eval(selector, (it) => it.textContent).catch(() => "nothing");
    assert.fail(`${selector} shows ${shown}, and not ${words}`);
  });
}

async function press(label) {
  await page.locator(`::-p-xpath(//button[normalize-space() = "${label}"])`).click();
}

async function write(text) {
  await page.select("#programs", "new");
  await page.keyboard.type(text, { delay: 30 });
}

test("the merge sort is stepped, by button and by key, and run", async () => {
  await page.select("#programs", "example/mergesort");
  await shows("#first-view .listing", "race$0");
  await press("Step");
  await page.keyboard.press("]");
  await shows("#first-view", "Step 1 of");
  await press("Run");
  await shows("#result", "⇒ 123459");
});

test("typing gives an error, its fix and the value", async () => {
  await write("20 + 22");
  await shows("#problems", "1 error");
  await press("Refactor");
  await shows(".action-widget", "add");
  await page.keyboard.press("Enter");
  await shows(".view-lines", "⇒ 42");
});

test("an endless program is stopped at its limit, and the next one runs", async () => {
  await write("letrec f = fun(n) -> f(n) in f(0)");
  await shows(".view-lines", "no value in 2 seconds");
  await write("mul(6, 7)");
  await shows(".view-lines", "⇒ 42");
});

test("a link is copied, and it and a draft come back with the host gone", async () => {
  await write("sub(50, 8)");
  await press("minimal");
  await press("Share");
  await shows(".notice", "Link copied");
  host.kill();
  await page.reload();
  await shows(".view-lines", "sub(50, 8)");
  await shows(".views [aria-pressed=true]", "minimal");
  await shows(".view-lines", "⇒ 42");
  await shows("#programs", "mul(6, 7)");
  assert.deepEqual(faults, []);
});
