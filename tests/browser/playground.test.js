// Drives the built playground in Chromium, on loopback. scripts/test-playground runs it.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join } from "node:path";
import { after, before, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";

import { readExamples } from "../../playground/examples.mjs";
import { confine, launchChromium, root, screenshot } from "./chromium.js";

const site = process.env.PLAYGROUND ?? join(root, "build-playground/site");
const native = process.env.SHADER_CLIPPY ?? join(root, "build/cli/shader-clippy");
const cases = join(root, "../shared/cases/simt");
const mediaTypes = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const faulty = `// Größe: 🙂
Texture2D Maps[];
SamplerState Linear;
float4 main(float2 uv : TEXCOORD0, nointerpolation uint material : MATERIAL) : SV_Target {
return Maps[material].Sample(Linear, uv);
}`;

let browser;
let server;
let origin;

before(async () => {
  // The site lies in a folder, as it does on GitHub Pages.
  server = createServer((request, response) => {
    const name = request.url.replace("/project/", "") || "index.html";
    const exists = readdirSync(site).includes(name);
    response.writeHead(exists ? 200 : 404, { "Content-Type": mediaTypes[extname(name)] ?? "application/octet-stream" });
    response.end(exists ? readFileSync(join(site, name)) : "");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  server.close();
});

const fragmentOf = (shader) => deflateSync(JSON.stringify(shader)).toString("base64url");
const settled = (page) => page.waitForSelector("#summary[aria-busy=false]");
const rulesOn = (page) => page.locator(".finding .rule").allTextContents();
const textOn = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");
const gridOn = (page) => page.frameLocator("#grid");

/** The test fails if the page throws, breaks its security policy, or asks for anything but its own files. */
async function open(t, { fragment = "", ...options } = {}) {
  const context = await browser.newContext(options);
  context.setDefaultTimeout(120_000);
  const problems = await confine(context, origin);
  const page = await context.newPage();
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("request", (request) => request.method() !== "GET" && problems.push(request.url()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(`${origin}/project/${fragment && `#${fragment}`}`);
  await settled(page);
  return page;
}

async function paste(page, text) {
  await page.locator(".cm-content").press("ControlOrMeta+a");
  await page.locator(".cm-content").evaluate((content, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
  await settled(page);
}

async function pointAt(page, word) {
  const { x, y } = await page.locator(".cm-content").evaluate((content, wanted) => {
    const nodes = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
    while (!nodes.nextNode().data.includes(wanted));
    const range = new Range();
    range.setStart(nodes.currentNode, nodes.currentNode.data.indexOf(wanted));
    range.setEnd(nodes.currentNode, range.startOffset + 1);
    return range.getBoundingClientRect().toJSON();
  }, word);
  await page.mouse.move(x + 3, y + 6, { steps: 3 });
}

/** Asks a worker of the page's own kind, so that the whole of each answer can be compared. */
function askWorker(page, requests) {
  return page.evaluate(async (all) => {
    const module = await WebAssembly.compile(await (await fetch("linter.wasm")).arrayBuffer());
    const worker = new Worker("worker.js");
    const replies = [];
    for (const request of all) {
      worker.postMessage({ module, request: { method: "lint", waveWidth: 0, pedantic: false, ...request } });
      replies.push(await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data))));
    }
    worker.terminate();
    return replies;
  }, requests);
}

function runNative(command, { file, source, flags, pedantic }) {
  const folder = mkdtempSync(join(tmpdir(), "shader-clippy-"));
  writeFileSync(join(folder, file), source);
  const options = [...(pedantic ? ["--warn=pedantic"] : []), "--", ...flags.split(" ").filter(Boolean)];
  const { stdout, error } = spawnSync(native, [...command, file, ...options], { cwd: folder, encoding: "utf8" });
  rmSync(folder, { recursive: true });
  assert.ifError(error);
  return stdout;
}

async function assertSameAsNative(t, shaders) {
  const replies = await askWorker(await open(t), shaders);
  let count = 0;
  for (const [index, shader] of shaders.entries()) {
    const expected = JSON.parse(runNative(["lint", "--format=json"], shader));
    assert.deepEqual(replies[index].result?.findings ?? replies[index], expected, shader.source);
    count += replies[index].result.total;
  }
  t.diagnostic(`${count} findings in ${shaders.length} shaders`);
  return replies.map((reply) => reply.result.findings);
}

test("a typed fault shows its finding and its lanes, is fixed, and comes back from the address", async (t) => {
  const page = await open(t);
  await page.locator(".cm-content").press("ControlOrMeta+a");
  await page.keyboard.type(faulty);
  await settled(page);
  assert.deepEqual(await rulesOn(page), ["non-uniform-resource-index"]);
  assert.equal((await page.locator(".cm-lintRange-error").allTextContents()).join(""), "Maps[material]");
  await gridOn(page).getByText("Maps[material]").first().waitFor();
  const link = page.url();

  await page.getByRole("button", { name: /^Fix:/ }).click();
  await settled(page);
  const fixed = await textOn(page);
  assert.match(fixed, /return Maps\[NonUniformResourceIndex\(material\)\]\.Sample/);
  assert.equal(await page.textContent("#summary"), "No findings");
  assert.ok(await page.isHidden("#lanes"));

  await page.selectOption("#wave-width", "16");
  await page.fill("#flags", "-T ps_6_6");
  await settled(page);
  await page.reload();
  await settled(page);
  assert.equal(await textOn(page), fixed);
  assert.deepEqual([await page.inputValue("#wave-width"), await page.inputValue("#flags")], ["16", "-T ps_6_6"]);
  assert.deepEqual(await rulesOn(await open(t, { fragment: link.split("#")[1] })), ["non-uniform-resource-index"]);
});

test("a hover gives the uniformity, and a rule's name its page", async (t) => {
  const page = await open(t, { fragment: fragmentOf({ source: faulty }) });
  await pointAt(page, "uv");
  await page.locator(".cm-tooltip").getByText("varies per lane").waitFor();
  await screenshot(page, "hover");
  await page.click(".finding .rule");
  await page.getByRole("dialog").getByRole("heading", { name: "Why it matters" }).waitFor();
  await screenshot(page, "rule-page");
  await page.getByRole("button", { name: "Close" }).click();
  assert.ok(await page.isHidden("dialog"));
});

test("the grid follows the chosen finding and the wave width, and a lane shows its values", async (t) => {
  const source = `Texture2D Maps[]; SamplerState Linear;
float4 main(float2 uv : TEXCOORD0, nointerpolation uint material : MATERIAL) : SV_Target {
    float4 colour = Maps[material].Sample(Linear, uv);
    if (uv.x > 0.5)
        colour += Maps[0].Sample(Linear, uv * colour.xy);
    return colour;
}`;
  const page = await open(t, { fragment: fragmentOf({ source }) });
  const grid = gridOn(page);
  await grid.locator(".place", { hasText: "non-uniform-resource-index" }).waitFor();
  await page.locator(".finding", { hasText: "sample-in-loop-implicit-grad" }).getByText("Show the lanes").click();
  await grid.locator(".place", { hasText: "sample-in-loop-implicit-grad" }).waitFor();

  await page.selectOption("#wave-width", "8");
  await grid.locator("dt:has-text('wave size') + dd", { hasText: /^8$/ }).waitFor();
  assert.match(await grid.locator(".place").textContent(), /sample-in-loop-implicit-grad/);
  assert.equal(await grid.locator("tr.splits i").count(), 8);
  const lane = grid.locator("tr.splits i.true").first();
  await lane.hover();
  await lane.getByText("uv.x > 0.5").waitFor();
  await screenshot(page, "lane-values");
});

test("Unity's compute shaders are linted in each variant", async (t) => {
  const source = readFileSync(join(root, "tests/browser/project/mirror.compute"), "utf8").replace("* Gain", "* (1 / 4)");
  const page = await open(t, { fragment: fragmentOf({ source, file: "shader.compute" }) });
  assert.deepEqual(await rulesOn(page), ["integer-division-in-float-context", "barrier-in-divergent-cf"]);
});

test("an example is loaded with its settings, and can be undone", async (t) => {
  const page = await open(t, { fragment: fragmentOf({ source: faulty }) });
  await page.selectOption("#examples", "unity-srp-batcher-incompatible");
  await settled(page);
  assert.ok((await rulesOn(page)).includes("unity-srp-batcher-incompatible"));
  await page.locator(".cm-content").press("ControlOrMeta+z");
  assert.equal(await textOn(page), faulty);
});

test("markup in a shader stays text", async (t) => {
  const markup = "<img src=x class=injected>";
  const source = `#include "${markup}"\n${faulty.replace("uv);", `uv); // </td>${markup}`)}`;
  const page = await open(t, { fragment: fragmentOf({ source }) });
  await page.locator("#findings").getByText(markup).first().waitFor();
  await gridOn(page).getByText(markup).first().waitFor();
  assert.equal((await page.locator(".injected").count()) + (await gridOn(page).locator(".injected").count()), 0);
});

test("a damaged link and a wrong flag are explained", async (t) => {
  const whole = fragmentOf({ source: faulty });
  for (const fragment of [whole.slice(0, -20), "%%%", fragmentOf(null), fragmentOf({ source: " ".repeat(50 << 20) })]) {
    assert.match(await (await open(t, { fragment })).textContent("#notice"), /damaged/);
  }
  const page = await open(t, { fragment: fragmentOf({ source: faulty, flags: "-T banana", file: "../x", waveWidth: 7 }) });
  assert.match(await page.textContent("#summary"), /^Not linted: .*banana/);
  await page.fill("#flags", "");
  await settled(page);
  assert.equal(await page.textContent("#summary"), "1 finding");
});

test("each example finds its rule, as the native program does", async (t) => {
  const examples = readExamples();
  const found = await assertSameAsNative(t, examples);
  const missed = examples.filter(({ rule }, index) => !found[index].some((finding) => finding.rule === rule));
  assert.deepEqual(missed, []);
});

test("the lanes of each example are those that the native program draws", async (t) => {
  const page = await open(t);
  const examples = readExamples();
  const reports = (await askWorker(page, examples)).map((reply) => reply.result);
  const replayable = examples.filter((_, index) => reports[index].total === 1 && reports[index].replayable.length === 1);
  const replies = await askWorker(page, replayable.map((example) => ({ ...example, method: "replay", finding: 0 })));
  for (const [index, example] of replayable.entries()) {
    assert.equal(replies[index].result?.html ?? replies[index].error, runNative(["replay", "--format=html"], example));
  }
  const reproduced = replies.filter((reply) => reply.result.status === "reproduced").length;
  t.diagnostic(`${reproduced} of ${replayable.length} reproduced`);
  assert.ok(reproduced > 0);
});

test("the findings of the lane cases are the native program's", { skip: !existsSync(cases) }, async (t) => {
  const shaders = readdirSync(cases).filter((file) => file.endsWith(".hlsl")).map((file) => {
    const source = readFileSync(join(cases, file), "utf8");
    return { file, source, flags: /dxc: (.*)/.exec(source)?.[1] ?? "" };
  });
  assert.ok((await assertSameAsNative(t, shaders)).flat().length > 0);
});

test("the page survives input past each limit", async (t) => {
  const print = "import inputs, json; print(json.dumps({name: make() for name, make in inputs.PAST_A_LIMIT.items()}))";
  const inputs = JSON.parse(execFileSync("python3", ["-B", "-c", print], { cwd: join(root, "bench"), maxBuffer: 1 << 28 }));
  inputs["itself.hlsl"] = inputs["itself.hlsl"].replaceAll("itself", "shader");
  inputs["size.hlsl"] = `//${"-".repeat(1021)}\n`.repeat(33 << 10);
  const page = await open(t);
  // The rule that floods one of the inputs with findings is pedantic.
  await page.check("#pedantic");
  for (const [name, text] of Object.entries(inputs)) {
    await page.selectOption("#language", `shader${extname(name)}`);
    await paste(page, text);
    const [summary, rules] = [await page.textContent("#summary"), await rulesOn(page)];
    assert.ok(rules.includes("clippy::limit") || /nests too deeply|larger than 32 MiB/.test(summary), `${name}: ${summary}`);
    if (rules.length === 0) {
      t.diagnostic(`${name}: ${summary}`);
    }
    await paste(page, faulty);
    await page.selectOption("#language", "shader.hlsl");
    await settled(page);
    assert.ok((await rulesOn(page)).includes("non-uniform-resource-index"), `after ${name}`);
  }
});

test("it fits a desktop and a phone, light and dark", async (t) => {
  for (const colorScheme of ["light", "dark"]) {
    for (const [device, width, height] of [["desktop", 1280, 900], ["phone", 375, 740]]) {
      const page = await open(t, { colorScheme, viewport: { width, height } });
      await gridOn(page).getByText("GroupMemoryBarrierWithGroupSync").first().waitFor();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
      await screenshot(page, `${device}-${colorScheme}`);
      await page.getByText("Show the lanes").click();
      await page.waitForSelector("#lanes[aria-busy=false]");
      const { y } = await gridOn(page).locator("tr.fails").boundingBox();
      assert.ok(y > 0 && y < height, "the failing line is in view");
      assert.ok(await gridOn(page).locator("html").evaluate((html) => html.scrollWidth === html.clientWidth));
      await screenshot(page, `${device}-${colorScheme}-lanes`);
    }
  }
});

test("it is under 2 MB compressed", (t) => {
  const bytes = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  t.diagnostic(`${bytes} bytes with gzip`);
  assert.ok(bytes < 2_000_000);
});
