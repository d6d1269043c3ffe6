// A stand-in for VS Code, in which the bundled extension runs with the real client library and server.
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { pathToFileURL } = require("node:url");

const program = process.env.SHADER_CLIPPY ?? path.join(__dirname, "../../../build/cli/shader-clippy");
const bundle = require.resolve("../dist/extension.js");

/** Whatever `known` lacks is a class or function that does nothing. */
function lenient(known) {
  const inert = () => function () { return new.target ? this : { dispose() {} }; };
  return new Proxy(known, { get: (target, name) => (name === "then" ? undefined : (target[name] ??= inert())) });
}

class Disposable {
  constructor(dispose) { this.dispose = dispose; }
  static from(...parts) { return new Disposable(() => parts.forEach((part) => part.dispose())); }
}

class EventEmitter {
  listeners = new Set();
  event = (listener) => (this.listeners.add(listener), { dispose: () => this.listeners.delete(listener) });
  fire(value) { [...this.listeners].forEach((listener) => listener(value)); }
  dispose() {}
}

class Range {
  constructor(line, character, endLine, endCharacter) {
    this.start = { line, character };
    this.end = { line: endLine, character: endCharacter };
  }
}

const uriOf = (text) => ({ scheme: "file", toString: () => text });

/** Gives what `read` returns, once that is truthy. */
async function until(read) {
  for (const deadline = Date.now() + 50_000; !read(); await sleep(10)) {
    if (Date.now() > deadline) {
      throw new Error(`gave up waiting for ${read}`);
    }
  }
  return read();
}

/** `shown` holds what a user would see. */
function launch(t, settings, { file = "a.hlsl", text, isOpen = true, searchPath = "", bundled = false }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "shader-clippy-"));
  if (bundled) {
    fs.mkdirSync(path.join(folder, "server"));
    fs.copyFileSync(`${program}-lsp`, path.join(folder, "server/shader-clippy-lsp"));
  }
  Object.assign(process.env, { PATH: searchPath, XDG_CACHE_HOME: folder });
  const shown = {};
  const commands = {};
  const uri = uriOf(pathToFileURL(path.join(folder, file)).href);
  const document = { uri, languageId: "hlsl", version: 1, getText: () => text };
  const textEditor = { document, setDecorations: (_, ranges) => (shown.greyed = ranges) };
  const [configured, opened] = [new EventEmitter(), new EventEmitter()];
  const configuration = { get: (key, fallback) => (key === "shaderClippy" ? settings : (settings[key] ?? fallback)) };
  const vscode = lenient({
    version: "1.82.0",
    env: { appName: "test", language: "en" },
    Uri: { parse: uriOf },
    CodeActionKind: { Empty: { append() { return this; } } },
    CancellationTokenSource: class { token = {}; cancel() {} },
    DecorationRangeBehavior: {},
    ProgressLocation: {},
    StatusBarAlignment: {},
    ViewColumn: {},
    Disposable,
    EventEmitter,
    Range,
    commands: lenient({ registerCommand: (name, run) => ((commands[name] = run), lenient({})) }),
    window: lenient({
      activeTextEditor: textEditor,
      visibleTextEditors: [textEditor],
      showErrorMessage: async (message) => void (shown.error = message),
      showInformationMessage: async (message) => void (shown.information = message),
      showQuickPick: async (items) => items.at(-1),
      withProgress: (_, work) => work(),
      createOutputChannel: () => lenient({ appendLine: (line) => t.diagnostic(line) }),
      createStatusBarItem: () => lenient({ show() { shown.status = this.text; }, hide: () => delete shown.status }),
      createWebviewPanel: () => (shown.panel = lenient({ webview: {} })),
      tabGroups: lenient({ all: [] }),
    }),
    workspace: lenient({
      workspaceFolders: [],
      textDocuments: isOpen ? [document] : [],
      getConfiguration: () => configuration,
      onDidChangeConfiguration: configured.event,
      onDidOpenTextDocument: opened.event,
      createFileSystemWatcher: () => lenient({}),
    }),
    languages: lenient({
      match: (selector, { languageId }) => Number(selector.some((filter) => filter.language === languageId)),
      createDiagnosticCollection: () => lenient({ set: (_, list) => (shown.diagnostics = list) }),
    }),
  });
  const load = Module._load;
  t.mock.method(Module, "_load", (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest)));
  delete require.cache[bundle];
  const extension = require(bundle);
  const activated = extension.activate({ extensionPath: folder, subscriptions: [] });
  t.after(async () => {
    await extension.deactivate();
    fs.rmSync(folder, { recursive: true });
  });
  return {
    activated,
    commands,
    shown,
    uri: uri.toString(),
    open(languageId) {
      opened.fire({ ...document, languageId });
    },
    change(key, value) {
      settings[key] = value;
      configured.fire({ affectsConfiguration: (name) => `shaderClippy.${key}`.startsWith(name) });
    },
  };
}

module.exports = { launch, program, until };
