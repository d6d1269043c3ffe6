import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { type LaneFinding, replay } from "./protocol";

export const showLanesCommand = "shader-clippy.showLanes";

/** One panel beside the code, with the lane grid of the finding that was last asked for. */
export class LanesPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;

  constructor(private readonly client: LanguageClient) {}

  dispose(): void {
    this.panel?.dispose();
  }

  async show(finding: LaneFinding): Promise<void> {
    const replayed = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: "Replaying the finding" },
      () => this.client.sendRequest(replay, finding),
    );
    if (!replayed) {
      void vscode.window.showInformationMessage("That finding is no longer there.");
      return;
    }
    const panel = (this.panel ??= this.open());
    panel.title = `Lanes: ${finding.rule}`;
    panel.webview.html = replayed.html;
    panel.reveal(undefined, true);
  }

  private open(): vscode.WebviewPanel {
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("shaderClippy.lanes", "Lanes", beside, { localResourceRoots: [] });
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
