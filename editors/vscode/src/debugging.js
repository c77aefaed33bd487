// Starts `ifj23 dap`, and makes up a launch configuration where there is none.

const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");

const TYPE = "ifj23";
const LANGUAGES = ["ifj23", "ifjcode23"];

/** @returns {vscode.Disposable[]} */
function registerDebugger() {
  return [
    vscode.debug.registerDebugConfigurationProvider(TYPE, {
      resolveDebugConfiguration: (_folder, configuration) => complete(configuration),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(TYPE, {
      createDebugAdapterDescriptor: (session) => adapter(session.workspaceFolder),
    }),
  ];
}

/**
 * F5 without a `launch.json` gives a configuration with no type. It then debugs the open file.
 * @param {vscode.DebugConfiguration} configuration
 * @returns {vscode.DebugConfiguration | undefined}
 */
function complete(configuration) {
  const extensions = vscode.workspace.getConfiguration("ifj23").get("extensions");
  if (configuration.type) return { extensions, ...configuration };

  const document = vscode.window.activeTextEditor?.document;
  if (!document || document.isUntitled || !LANGUAGES.includes(document.languageId)) {
    void vscode.window.showErrorMessage("Open a saved IFJ23 or IFJcode file to debug it.");
    return undefined;
  }
  const program = document.uri.fsPath;
  const { dir, name, base } = path.parse(program);
  const input = path.join(dir, `${name}.in`);
  const stdin = fs.existsSync(input) ? input : undefined;
  return { ...configuration, type: TYPE, request: "launch", name: base, program, stdin, extensions };
}

/**
 * @param {vscode.WorkspaceFolder | undefined} folder
 * @returns {vscode.DebugAdapterExecutable}
 */
function adapter(folder) {
  const command = vscode.workspace.getConfiguration("ifj23").get("path", "ifj23");
  return new vscode.DebugAdapterExecutable(command, ["dap"], { cwd: folder?.uri.fsPath });
}

module.exports = { registerDebugger };
