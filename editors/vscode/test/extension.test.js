const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { setImmediate: nextTurn } = require("node:timers/promises");

const { launch, program, until } = require("./editor");

const text = "#ifdef WANTED\nfloat Half() { return 1 / 2; }\n#endif\n";

for (const [where, settings, machine] of [
  ["at serverPath", { serverPath: program }, {}],
  ["inside the extension", {}, { bundled: true }],
  ["on PATH", {}, { searchPath: path.dirname(program) }],
]) {
  test(`the server ${where} gets the settings and reports a finding`, async (t) => {
    const { shown } = launch(t, { ...settings, defines: ["WANTED"] }, { text, ...machine });
    const [finding] = await until(() => shown.diagnostics);
    assert.equal(finding.code.value, "integer-division-in-float-context");
  });
}

test("a changed setting reaches the server", async (t) => {
  const { shown, change } = launch(t, { serverPath: program }, { text });
  assert.equal((await until(() => shown.diagnostics)).length, 0);
  change("defines", ["WANTED"]);
  await until(() => shown.diagnostics.length === 1);
});

test("a chosen permutation is named, and moves the grey", async (t) => {
  const kernel = "#pragma kernel K\n#pragma multi_compile _ BOOST\n#if BOOST\nuint a;\n#else\nuint b;\n#endif\n";
  const file = { file: "a.compute", text: `${kernel}[numthreads(64, 1, 1)] void K() {}\n` };
  const { commands, shown } = launch(t, { serverPath: program }, file);
  await until(() => shown.greyed?.[0]?.start.line === 3);
  await commands["shaderClippy.choosePermutation"]();
  assert.match(shown.status, /BOOST/);
  await until(() => shown.greyed[0]?.start.line === 5);
});

test("the lanes of a finding are drawn in a panel", async (t) => {
  const kernel = "[numthreads(64, 1, 1)] void main(uint id : SV_GroupIndex) { if (id < 9) GroupMemoryBarrierWithGroupSync(); }";
  const { commands, shown, uri } = launch(t, { serverPath: program }, { text: kernel });
  const rule = "barrier-in-divergent-cf";
  await until(() => shown.diagnostics);
  const [start, end] = [kernel.indexOf("GroupMemory"), kernel.indexOf("; }")].map((character) => ({ line: 0, character }));
  await commands["shader-clippy.showLanes"]({ uri, range: { start, end }, rule });
  assert.match(shown.panel.webview.html, /only 9 of the group's 64 threads/);
  await commands["shader-clippy.showLanes"]({ uri, range: { start, end: start }, rule });
  assert.match(shown.information, /no longer there/);
});

test("with no server, it says how to get one", async (t) => {
  const { shown } = launch(t, {}, { text });
  assert.match(await until(() => shown.error), /was not found.*scripts\/build/);
});

test("a wrong serverPath is named, even if another server is at hand", async (t) => {
  const { shown } = launch(t, { serverPath: "no/such" }, { text, bundled: true });
  assert.match(await until(() => shown.error), /"no\/such", which is not a program/);
});

test("no server is sought until a shader is opened", async (t) => {
  const { activated, shown, open, change } = launch(t, {}, { text, isOpen: false });
  await activated;
  open("markdown");
  change("serverPath", "no/such");
  await nextTurn();
  assert.equal(shown.error, undefined);
  open("hlsl");
  assert.match(await until(() => shown.error), /not a program/);
});
