// Drives the packed extension in code-server, in Chromium and on loopback. scripts/test-editor runs it.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { confine, launchChromium, root, screenshot } from "./chromium.js";

const codeServer = join(root, "build-editor/node_modules/code-server/out/node/entry.js");
const home = mkdtempSync(join(tmpdir(), "shader-clippy-"));
const project = join(home, "project");
const settings = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.editor.enablePreview": false,
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "breadcrumbs.enabled": false,
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 100,
  "git.enabled": false,
  // As when another extension claims the file.
  "files.associations": { "*.usf": "plaintext" },
};

let browser;
let page;
let server;

/** Gives the address at which it listens. */
function startCodeServer() {
  mkdirSync(join(home, "data/User"), { recursive: true });
  writeFileSync(join(home, "data/User/settings.json"), JSON.stringify(settings));
  const env = { PATH: process.env.PATH, HOME: home, EXTENSIONS_GALLERY: "{}" };
  const command = [codeServer, "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")];
  const packed = join(root, "build/shader-clippy.vsix");
  execFileSync(process.execPath, [...command, "--install-extension", packed], { env, stdio: "pipe" });
  const off = ["telemetry", "update-check", "proxy", "workspace-trust"].map((feature) => `--disable-${feature}`);
  // In a process group of its own, so that its children end with it.
  server = spawn(process.execPath, [...command, ...off, "--bind-addr", "127.0.0.1:0", "--auth", "none"], {
    env,
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  return new Promise((resolve, reject) => {
    let log = "";
    server.stdout.on("data", (text) => {
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec((log += text));
      if (address) {
        resolve(address[1]);
      }
    });
    server.on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });
}

before(async () => {
  cpSync(join(root, "tests/browser/project"), project, { recursive: true });
  const origin = await startCodeServer();
  browser = await launchChromium();
  const context = await browser.newContext({ viewport: { width: 1280, height: 560 }, colorScheme: "dark" });
  context.setDefaultTimeout(60_000);
  await confine(context, origin);
  page = await context.newPage();
  await page.goto(`${origin}/?folder=${project}`);
});

afterEach(async (t) => {
  await screenshot(page, `editor ${t.name}`.replace(/\W+/g, "-"));
  await page.keyboard.press("Escape");
});

after(async () => {
  await browser?.close();
  if (server?.exitCode === null) {
    process.kill(-server.pid, "SIGKILL");
    await once(server, "exit");
  }
  rmSync(home, { recursive: true, maxRetries: 5 });
});

const editor = (file) => page.locator(`.monaco-editor[data-uri$="/${file}"]`).first();
const saved = (file) => readFileSync(join(project, file), "utf8");

async function until(what, holds) {
  for (const deadline = Date.now() + 60_000; !(await holds()); await sleep(200)) {
    assert.ok(Date.now() < deadline, `gave up waiting for ${what}`);
  }
}

async function openFile(file) {
  await page.getByRole("treeitem", { name: file }).click();
  await editor(file).locator(".view-line").first().waitFor();
}

/** Puts the cursor just inside the first `word` of the file. */
async function goTo(file, word) {
  await openFile(file);
  const lines = saved(file).split("\n");
  const line = lines.findIndex((text) => text.includes(word));
  await page.keyboard.press("Control+g");
  await page.locator(".quick-input-box input").fill(`:${line + 1}:${lines[line].indexOf(word) + 2}`);
  await page.keyboard.press("Enter");
  await page.locator(".quick-input-widget").waitFor({ state: "hidden" });
}

async function takeCodeAction(title) {
  await page.keyboard.press("Control+.");
  const row = page.locator(".action-widget .monaco-list-row", { hasText: title });
  await row.waitFor();
  // The menu ignores the pointer until that has moved.
  await row.hover({ force: true });
  await row.click();
}

function greyedText(file) {
  return editor(file)
    .locator(".view-line > span > span")
    .evaluateAll((spans) =>
      spans
        .filter((span) => getComputedStyle(span).opacity < 1)
        .map((span) => span.textContent)
        .join(""),
    );
}

test("a finding is shown, and its quick fix applied", async () => {
  await goTo("paint.hlsl", "material]");
  await editor("paint.hlsl").locator(".squiggly-error").waitFor();
  await page.keyboard.press("F8");
  await page.locator(".marker-widget").getByText("non-uniform-resource-index").waitFor();
  await page.keyboard.press("Escape");
  await takeCodeAction("Fix:");
  await until("the fix", () => saved("paint.hlsl").includes("Maps[NonUniformResourceIndex(material)]"));
  await editor("paint.hlsl").locator(".squiggly-error").waitFor({ state: "detached" });
});

test("a file of another language id is linted", async () => {
  await openFile("claimed.usf");
  await page.locator(".statusbar").getByText("Plain Text").waitFor();
  await editor("claimed.usf").locator(".squiggly-error, .squiggly-warning").waitFor();
});

test("a definition opens in another file", async () => {
  await goTo("paint.hlsl", "Shade(");
  await page.keyboard.press("F12");
  await page.locator(".tab.active", { hasText: "lights.hlsli" }).waitFor();
  const line = saved("lights.hlsli").split("\n").findIndex((text) => text.includes("Shade(")) + 1;
  await page.locator(".statusbar").getByText(`Ln ${line},`).waitFor();
});

test("members are completed", async () => {
  await goTo("paint.hlsl", "Light sun");
  await page.keyboard.press("End");
  await page.keyboard.type(" sun.");
  const names = page.locator(".suggest-widget .monaco-list-row .label-name");
  await names.getByText("direction").waitFor();
  assert.deepEqual((await names.allTextContents()).sort(), ["colour", "direction"]);
  await screenshot(page, "editor-completion-list");
  await page.keyboard.press("Escape");
  await page.keyboard.type("colour *= 2;");
  await until("the edit", () => saved("paint.hlsl").includes("sun.colour *= 2;"));
});

test("a rename reaches both files", async () => {
  await goTo("paint.hlsl", "Shade(");
  await page.keyboard.press("F2");
  await page.locator(".rename-box input").fill("Lambert");
  await page.keyboard.press("Enter");
  await until("the rename", () => ["paint.hlsl", "lights.hlsli"].every((file) => saved(file).includes("Lambert(")));
  assert.doesNotMatch(saved("paint.hlsl") + saved("lights.hlsli"), /Shade\(/);
});

test("an inactive region is greyed, and the other one after a choice of permutation", async () => {
  await openFile("mirror.compute");
  await until("the grey", async () => (await greyedText("mirror.compute")).includes("Gain"));
  assert.doesNotMatch(await greyedText("mirror.compute"), /Plain|Barrier/);
  await page.locator(".statusbar-item[id*=permutation]").click();
  await page.locator(".quick-input-list").getByText("BOOST").first().click();
  await page.locator(".statusbar-item[id*=permutation]", { hasText: "BOOST" }).waitFor();
  await until("the other grey", async () => !(await greyedText("mirror.compute")).includes("Gain"));
  assert.match(await greyedText("mirror.compute"), /Plain/);
});

test("the lanes are shown beside the code", async () => {
  await goTo("mirror.compute", "GroupMemoryBarrierWithGroupSync");
  await editor("mirror.compute").locator(".squiggly-error").waitFor();
  await takeCodeAction("Show the lanes");
  const grid = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await grid.locator("table").getByText("GroupMemoryBarrierWithGroupSync").first().waitFor();
  assert.equal(await grid.locator(".place").textContent(), "mirror.compute:19:5 · barrier-in-divergent-cf");
  await page.keyboard.press("Control+b");
  await page.locator(".explorer-folders-view").waitFor({ state: "hidden" });
});
