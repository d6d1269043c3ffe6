import * as vscode from "vscode";
import type { TextDocumentFilter } from "vscode-languageclient";

const languages = ["hlsl", "shaderlab", "slang"];
/** Another extension may claim these for a language id of its own. Outside Unity, `.shader` is seldom ShaderLab. */
const patterns = [
  "**/*.{hlsl,hlsli,fxh,compute,cginc,raytrace,usf,ush,slang,slangh}",
  "**/{Assets,Packages}/**/*.shader",
];

export const shaderSelector: TextDocumentFilter[] = [
  ...languages.flatMap((language) => ["file", "untitled"].map((scheme) => ({ language, scheme }))),
  ...patterns.map((pattern) => ({ pattern, scheme: "file" })),
];

export function isShader(document: vscode.TextDocument): boolean {
  return vscode.languages.match(shaderSelector, document) > 0;
}
