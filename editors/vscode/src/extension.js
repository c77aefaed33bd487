// Starts `ifj23 lsp` for documents of the language `ifj23`. A `.swift` file is one only if the
// user says so, which leaves real Swift projects alone.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("ifj23.restart", restart),
    vscode.commands.registerCommand("ifj23.showFunctionCode", showFunctionCode),
    vscode.commands.registerCommand("ifj23.claimSwiftFiles", claimSwiftFiles),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ifj23")) await restart();
    }),
  );
  await restart();
}

async function deactivate() {
  if (client?.isRunning()) await client.dispose();
}

async function restart() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("ifj23");
  const command = settings.get("path");
  client = new LanguageClient(
    "ifj23",
    "IFJ23",
    { command, args: ["lsp"] },
    {
      documentSelector: [{ language: "ifj23" }],
      initializationOptions: { extensions: settings.get("extensions") },
    },
  );
  try {
    await client.start();
  } catch (error) {
    vscode.window.showErrorMessage(
      `Cannot start \`${command} lsp\`: ${error.message ?? error}. ` +
        "Check the settings ifj23.path and ifj23.extensions.",
    );
  }
}

async function showFunctionCode() {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(
    editor.document,
    editor.selection.active,
  );
  const content = await client.sendRequest("workspace/executeCommand", {
    command: "ifj23.showCode",
    arguments: [place],
  });
  const code = await vscode.workspace.openTextDocument({ language: "ifjcode23", content });
  await vscode.window.showTextDocument(code, vscode.ViewColumn.Beside, true);
}

async function claimSwiftFiles() {
  const files = vscode.workspace.getConfiguration("files");
  const associations = { ...files.inspect("associations").workspaceValue, "*.swift": "ifj23" };
  await files.update("associations", associations, vscode.ConfigurationTarget.Workspace);
}

module.exports = { activate, deactivate };
