// What the server adds to the Language Server Protocol. docs/editors.md describes it.
import {
  type ClientCapabilities,
  NotificationType,
  type Range,
  RequestType,
  type StaticFeature,
  type TextDocumentIdentifier,
} from "vscode-languageclient";

interface AboutDocument {
  textDocument: TextDocumentIdentifier;
}

export interface Permutation {
  id: string | number;
  label: string;
}

export interface Permutations {
  chosen: Permutation["id"];
  permutations: Permutation[];
}

export interface LaneFinding {
  uri: string;
  range: Range;
  rule: string;
}

export const inactiveRegions = new NotificationType<AboutDocument & { regions: Range[] }>("shader-clippy/inactiveRegions");
export const listPermutations = new RequestType<AboutDocument, Permutations | null, void>("shader-clippy/permutations");
export const choosePermutation = new RequestType<AboutDocument & Pick<Permutation, "id">, unknown, void>(
  "shader-clippy/choosePermutation",
);
export const replay = new RequestType<LaneFinding, { status: string; html: string } | null, void>("shader-clippy/replay");

export const capabilities: StaticFeature = {
  fillClientCapabilities(client: ClientCapabilities): void {
    client.experimental = { inactiveRegions: true, showLanes: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};
