// Starts `ifj23 lsp` for IFJ23 and IFJcode documents. A `.swift` file is IFJ23 only if the
// user says so, which leaves real Swift projects alone.

const vscode = require("vscode");
const { registerDebugger } = require("./debugging");
const { Server } = require("./server");

/** @type {Server | undefined} */
let server;

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const log = vscode.window.createOutputChannel("IFJ23");
  const restart = async () => {
    server = new Server(log, server);
    await server.started;
  };
  context.subscriptions.push(
    log,
    ...registerDebugger(),
    vscode.commands.registerCommand("ifj23.restart", restart),
    vscode.commands.registerCommand("ifj23.showFunctionCode", showFunctionCode),
    vscode.commands.registerCommand("ifj23.claimSwiftFiles", claimSwiftFiles),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ifj23")) await restart();
    }),
  );
  // Not awaited: VS Code holds back commands until activation ends, and a server may hang.
  void restart();
}

async function deactivate() {
  await server?.stop();
}

async function showFunctionCode() {
  const editor = vscode.window.activeTextEditor;
  const current = server;
  if (!editor || !current) return;
  if (!(await current.started)) throw new Error("The IFJ23 language server is not running.");
  const place = current.client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  /** @type {string} */
  const content = await current.client.sendRequest("workspace/executeCommand", {
    command: "ifj23.showCode",
    arguments: [place],
  });
  const code = await vscode.workspace.openTextDocument({ language: "ifjcode23", content });
  await vscode.window.showTextDocument(code, vscode.ViewColumn.Beside, true);
}

async function claimSwiftFiles() {
  const files = vscode.workspace.getConfiguration("files");
  const own = /** @type {object | undefined} */ (files.inspect("associations")?.workspaceValue);
  const associations = { ...own, "*.swift": "ifj23" };
  await files.update("associations", associations, vscode.ConfigurationTarget.Workspace);
}

module.exports = { activate, deactivate };
