import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { isShader } from "./documents";
import { choosePermutation, listPermutations, type Permutations } from "./protocol";

export const choosePermutationCommand = "shaderClippy.choosePermutation";
const longestLabel = 40;
const typingPauseMilliseconds = 300;

function activeShader(): { uri: string } | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && isShader(document) ? { uri: document.uri.toString() } : undefined;
}

/** Names the permutation of the active shader in the status bar, if it has several, and lets the user pick another. */
export class PermutationStatus implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("permutation", vscode.StatusBarAlignment.Right, 101);
  private readonly listeners: vscode.Disposable;
  private pause: NodeJS.Timeout | undefined;

  constructor(private readonly client: LanguageClient) {
    this.item.name = "Shader Permutation";
    this.item.command = choosePermutationCommand;
    const refreshSoon = (): void => {
      clearTimeout(this.pause);
      this.pause = setTimeout(() => void this.refresh(), typingPauseMilliseconds);
    };
    this.listeners = vscode.Disposable.from(
      client.onDidChangeState(refreshSoon),
      vscode.window.onDidChangeActiveTextEditor(() => void this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isShader(document)) {
          refreshSoon();
        }
      }),
      // A config or a build file may have changed.
      vscode.workspace.onDidSaveTextDocument(refreshSoon),
      vscode.workspace.onDidChangeConfiguration(refreshSoon),
      vscode.languages.onDidChangeDiagnostics(refreshSoon),
    );
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.listeners.dispose();
    this.item.dispose();
  }

  async choose(): Promise<void> {
    const textDocument = activeShader();
    const offered = await this.list(textDocument);
    if (!textDocument || !offered || offered.permutations.length < 2) {
      void vscode.window.showInformationMessage("This file has no permutations to choose from.");
      return;
    }
    const picked = await vscode.window.showQuickPick(
      offered.permutations.map(({ id, label }) => ({ id, label, description: id === offered.chosen ? "shown" : "" })),
      { placeHolder: "Show this file in which permutation?" },
    );
    if (picked) {
      await this.client.sendRequest(choosePermutation, { textDocument, id: picked.id });
      await this.refresh();
    }
  }

  /** Null also from an older server, which lacks the request. */
  private async list(textDocument: { uri: string } | undefined): Promise<Permutations | null> {
    return textDocument && this.client.isRunning()
      ? this.client.sendRequest(listPermutations, { textDocument }).catch(() => null)
      : null;
  }

  private async refresh(): Promise<void> {
    const textDocument = activeShader();
    const offered = await this.list(textDocument);
    if (activeShader()?.uri !== textDocument?.uri) {
      return;
    }
    const label = offered?.permutations.find(({ id }) => id === offered.chosen)?.label;
    if (!offered || label === undefined || offered.permutations.length < 2) {
      this.item.hide();
      return;
    }
    this.item.text = `$(versions) ${label.length > longestLabel ? `${label.slice(0, longestLabel)}…` : label}`;
    this.item.tooltip = `Shown as ${label}, one of ${String(offered.permutations.length)} permutations`;
    this.item.show();
  }
}
