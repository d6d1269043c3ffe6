import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

const suffix = process.platform === "win32" ? ".exe" : "";

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function candidates(configured: string, extensionFolder: string, workspaceFolder: string): string[] {
  if (configured === "") {
    const names = ["shader-clippy-lsp", "shader-clippy"];
    return [...names.map((name) => path.join(extensionFolder, "server", name)), ...names.flatMap(onPath)];
  }
  if (path.basename(configured) === configured) {
    return onPath(configured);
  }
  const expanded = configured.replace(/^~(?=[\\/])/, () => homedir()).replace("${workspaceFolder}", ".");
  return [path.resolve(workspaceFolder, expanded)];
}

/** A path that is set is the only one tried, so that a mistake in it does not go unseen. */
export function findServer(configured: string, extensionFolder: string, workspaceFolder: string): string | undefined {
  return candidates(configured, extensionFolder, workspaceFolder)
    .flatMap((file) => [file + suffix, file])
    .find(isProgram);
}

export function argumentsFor(program: string): string[] {
  return path.basename(program).toLowerCase().includes("lsp") ? [] : ["lsp"];
}

export function describeMissingServer(configured: string): string {
  const problem =
    configured === ""
      ? "The shader-clippy server was not found in the extension or on PATH."
      : `shaderClippy.serverPath is "${configured}", which is not a program.`;
  return (
    `${problem} To get the server, run scripts/build in shader-clippy's source, ` +
    "and set shaderClippy.serverPath to build/cli/shader-clippy there."
  );
}
