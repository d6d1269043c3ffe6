import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { argumentsFor, describeMissingServer, findServer } from "./server";

const section = "shaderClippy";
const serverPathSetting = `${section}.serverPath`;

let client: LanguageClient | undefined;
/** Starts and stops wait for each other, so that two servers never run at once. */
let lastTransition: Promise<void> = Promise.resolve();

function currentSettings(): object {
  return { [section]: vscode.workspace.getConfiguration().get<object>(section) };
}

async function offerSettings(problem: string): Promise<void> {
  if (await vscode.window.showErrorMessage(problem, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", serverPathSetting);
  }
}

async function start(context: vscode.ExtensionContext, output: vscode.OutputChannel): Promise<void> {
  const configured = vscode.workspace.getConfiguration(section).get("serverPath", "").trim();
  const workspaceFolder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? context.extensionPath;
  const command = findServer(configured, context.extensionPath, workspaceFolder);
  if (command === undefined) {
    void offerSettings(describeMissingServer(configured));
    return;
  }
  client = new LanguageClient(
    section,
    "shader-clippy",
    { command, args: argumentsFor(command) },
    {
      documentSelector: ["hlsl", "shaderlab", "slang"].flatMap((language) => [
        { language, scheme: "file" },
        { language, scheme: "untitled" },
      ]),
      initializationOptions: currentSettings,
      outputChannel: output,
    },
  );
  await client.start();
}

async function stop(): Promise<void> {
  const stopping = client;
  client = undefined;
  if (stopping?.isRunning()) {
    await stopping.stop();
  }
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("shader-clippy");
  const log = (error: unknown): void => {
    output.appendLine(String(error));
  };
  const restart = (): Promise<void> => {
    lastTransition = lastTransition
      .then(stop)
      .catch(log)
      .then(() => start(context, output))
      .catch(log);
    return lastTransition;
  };
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand(`${section}.restart`, restart),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration(serverPathSetting)) {
        void restart();
      } else if (event.affectsConfiguration(section)) {
        client?.sendNotification("workspace/didChangeConfiguration", { settings: currentSettings() }).catch(log);
      }
    }),
  );
  return restart();
}

export function deactivate(): Promise<void> {
  return lastTransition.then(stop);
}
