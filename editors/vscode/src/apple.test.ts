import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";
import { pastStub } from "./apple";

const root = realpathSync(mkdtempSync(path.join(tmpdir(), "mac-")));
after(() => rmSync(root, { recursive: true }));

function python(folder: string): string {
  mkdirSync(path.join(root, folder), { recursive: true });
  writeFileSync(path.join(root, folder, "python3"), "", { mode: 0o755 });
  return path.join(root, folder, "python3");
}

const [stub, brewed] = [python("usr"), python("brew")];
python("tools/usr/bin");
symlinkSync(stub, path.join(root, "brew", "python"));

function mac(folders: string[], tools?: string) {
  const searchPath = folders.map((folder) => path.join(root, folder)).join(path.delimiter);
  return { searchPath, stub, toolsFolder: () => Promise.resolve(tools && `${path.join(root, tools)}\n`) };
}

void test("without developer tools the stub is passed over, under any name", async () => {
  assert.equal(await pastStub("python3", mac(["usr"])), undefined);
  assert.equal(await pastStub("python3", mac(["usr"], "deleted")), undefined);
  assert.equal(await pastStub("python", mac(["brew"])), undefined);
  assert.equal(await pastStub(stub, mac([])), undefined);
  assert.equal(await pastStub("python3", mac(["usr", "brew"])), brewed);
});

void test("with them it is a Python like any other", async () => {
  assert.equal(await pastStub("python3", mac(["usr", "brew"], "tools")), stub);
});
