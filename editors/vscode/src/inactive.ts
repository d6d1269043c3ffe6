import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";

import { inactiveRegions } from "./protocol";

/** Greys the code that the preprocessor leaves out. It keeps its colours, which semantic tokens would replace. */
export function greyInactiveRegions(client: LanguageClient): vscode.Disposable {
  const grey = vscode.window.createTextEditorDecorationType({
    opacity: "0.5",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  const regionsByUri = new Map<string, vscode.Range[]>();
  // An editor loses its decorations whenever it is hidden.
  const paint = (editors: readonly vscode.TextEditor[]): void => {
    for (const editor of editors) {
      editor.setDecorations(grey, regionsByUri.get(editor.document.uri.toString()) ?? []);
    }
  };
  return vscode.Disposable.from(
    grey,
    client.onNotification(inactiveRegions, ({ textDocument, regions }) => {
      const convert = client.protocol2CodeConverter;
      const uri = convert.asUri(textDocument.uri).toString();
      regionsByUri.set(uri, regions.map((region) => convert.asRange(region)));
      paint(vscode.window.visibleTextEditors.filter((editor) => editor.document.uri.toString() === uri));
    }),
    vscode.window.onDidChangeVisibleTextEditors(paint),
    vscode.workspace.onDidCloseTextDocument((document) => regionsByUri.delete(document.uri.toString())),
  );
}
