// Runs the bundled extension, with the real client library and server, against a stand-in for VS Code.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");

const program = process.env.SHADER_CLIPPY ?? path.join(__dirname, "../../../build/cli/shader-clippy");
const bundle = require.resolve("../dist/extension.js");
const shader = "#ifdef WANTED\nfloat Half() { return 1 / 2; }\n#endif\n";

/** Whatever `known` lacks is a class or function that does nothing. */
function lenient(known) {
  const inert = () => function () { return new.target ? this : { dispose() {} }; };
  return new Proxy(known, { get: (target, name) => (target[name] ??= inert()) });
}

function launch(t, settings, { searchPath = "", bundled = false } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "shader-clippy-"));
  if (bundled) {
    fs.mkdirSync(path.join(folder, "server"));
    fs.copyFileSync(`${program}-lsp`, path.join(folder, "server/shader-clippy-lsp"));
  }
  Object.assign(process.env, { PATH: searchPath, XDG_CACHE_HOME: folder });
  const uriOf = (text) => ({ scheme: "file", toString: () => text });
  const uri = uriOf(pathToFileURL(path.join(folder, "a.hlsl")).href);
  const configuration = { get: (key, fallback) => (key === "shaderClippy" ? settings : (settings[key] ?? fallback)) };
  const listeners = [];
  const seen = {};
  const error = new Promise((resolve) => (seen.error = resolve));
  const nextDiagnostics = () => new Promise((resolve) => (seen.diagnostics = resolve));
  const change = (key, value) => {
    settings[key] = value;
    listeners.forEach((listener) => listener({ affectsConfiguration: (name) => `shaderClippy.${key}`.startsWith(name) }));
    return nextDiagnostics();
  };
  const vscode = lenient({
    version: "1.82.0",
    env: { appName: "test", language: "en" },
    Uri: { parse: uriOf },
    CodeActionKind: { Empty: { append() { return this; } } },
    CancellationTokenSource: class { token = {}; cancel() {} },
    EventEmitter: class { event = () => ({ dispose() {} }); fire() {} dispose() {} },
    commands: lenient({}),
    window: lenient({
      showErrorMessage: async (message) => seen.error(message),
      createOutputChannel: () => lenient({ appendLine: (line) => t.diagnostic(line) }),
      tabGroups: lenient({ all: [] }),
    }),
    workspace: lenient({
      workspaceFolders: [],
      textDocuments: [{ uri, languageId: "hlsl", version: 1, getText: () => shader }],
      getConfiguration: () => configuration,
      onDidChangeConfiguration: (listener) => (listeners.push(listener), lenient({})),
      createFileSystemWatcher: () => lenient({}),
    }),
    languages: lenient({
      match: (selector, document) => Number(selector.some((filter) => filter.language === document.languageId)),
      createDiagnosticCollection: () => lenient({ set: (_, list) => seen.diagnostics(list) }),
    }),
  });
  const load = Module._load;
  t.mock.method(Module, "_load", (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest)));
  delete require.cache[bundle];
  const extension = require(bundle);
  extension.activate({ extensionPath: folder, subscriptions: [] });
  t.after(async () => {
    await extension.deactivate();
    fs.rmSync(folder, { recursive: true });
  });
  return { error, diagnostics: nextDiagnostics(), change };
}

for (const [where, settings, machine] of [
  ["at serverPath", { serverPath: program }, {}],
  ["inside the extension", {}, { bundled: true }],
  ["on PATH", {}, { searchPath: path.dirname(program) }],
]) {
  test(`the server ${where} gets the settings and reports a finding`, { timeout: 60000 }, async (t) => {
    const [finding] = await launch(t, { ...settings, defines: ["WANTED"] }, machine).diagnostics;
    assert.equal(finding.code.value, "integer-division-in-float-context");
  });
}

test("a changed setting reaches the server", { timeout: 60000 }, async (t) => {
  const editor = launch(t, { serverPath: program });
  assert.equal((await editor.diagnostics).length, 0);
  assert.equal((await editor.change("defines", ["WANTED"])).length, 1);
});

test("with no server, it says how to get one", async (t) => {
  assert.match(await launch(t, {}).error, /was not found.*scripts\/build/);
});

test("a wrong serverPath is named, even if another server is at hand", async (t) => {
  assert.match(await launch(t, { serverPath: "no/such" }, { bundled: true }).error, /"no\/such", which is not a program/);
});
