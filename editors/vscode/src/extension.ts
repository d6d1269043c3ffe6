import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

import { isShader, shaderSelector } from "./documents";
import { greyInactiveRegions } from "./inactive";
import { LanesPanel, showLanesCommand } from "./lanes";
import { choosePermutationCommand, PermutationStatus } from "./permutations";
import { capabilities, type LaneFinding } from "./protocol";
import { argumentsFor, describeMissingServer, findServer } from "./server";

const section = "shaderClippy";
const serverPathSetting = `${section}.serverPath`;

/** A server, and the parts of the window that it feeds. */
interface Connection {
  client: LanguageClient;
  greying: vscode.Disposable;
  permutations: PermutationStatus;
  lanes: LanesPanel;
}

let connection: Connection | undefined;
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
  const client = new LanguageClient(
    section,
    "shader-clippy",
    { command, args: argumentsFor(command) },
    { documentSelector: shaderSelector, initializationOptions: currentSettings, outputChannel: output },
  );
  client.registerFeature(capabilities);
  connection = {
    client,
    greying: greyInactiveRegions(client),
    permutations: new PermutationStatus(client),
    lanes: new LanesPanel(client),
  };
  await client.start();
}

async function stop(): Promise<void> {
  if (!connection) {
    return;
  }
  const { client, greying, permutations, lanes } = connection;
  connection = undefined;
  vscode.Disposable.from(greying, permutations, lanes).dispose();
  if (client.isRunning()) {
    await client.stop();
  }
}

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("shader-clippy");
  const log = (error: unknown): void => {
    output.appendLine(String(error));
  };
  let isWanted = false;
  const restart = (): Promise<void> => {
    isWanted = true;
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
    vscode.commands.registerCommand(choosePermutationCommand, () => connection?.permutations.choose()),
    vscode.commands.registerCommand(showLanesCommand, (finding: LaneFinding) => connection?.lanes.show(finding)),
    // No activation event names a file pattern, so the extension is always active, and waits for the first shader.
    vscode.workspace.onDidOpenTextDocument((document) => {
      if (!isWanted && isShader(document)) {
        void restart();
      }
    }),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (isWanted && event.affectsConfiguration(serverPathSetting)) {
        void restart();
      } else if (event.affectsConfiguration(section)) {
        const settings = currentSettings();
        connection?.client.sendNotification("workspace/didChangeConfiguration", { settings }).catch(log);
      }
    }),
  );
  return vscode.workspace.textDocuments.some(isShader) ? restart() : Promise.resolve();
}

export function deactivate(): Promise<void> {
  return lastTransition.then(stop);
}
