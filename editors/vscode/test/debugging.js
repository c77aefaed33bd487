// Presses F5 in the extension, and drives the real adapter, named by IFJ23_BINARY, with VS Code's
// own test client.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");
const host = require("./host");
const { registerDebugger } = require("../src/debugging");

const THREAD = { threadId: 1 };

const SOURCE = `func half(_ n: Int) -> Int {
    let result = 100 / n
    return result
}
var n = readInt() ?? 0
while n >= 0 {
    write(half(n), " ")
    n = n - 1
}
`;

host.settings.path = process.env.IFJ23_BINARY;
registerDebugger();

/**
 * Runs `body` with a started client, and the configuration that F5 gives for the first file.
 * @param {string} name
 * @param {Record<string, string>} files
 * @param {(client: DebugClient, configuration: any) => Promise<void>} body
 */
function session(name, files, body) {
  test(name, { timeout: 60_000 }, async (context) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ifj23-"));
    context.after(() => fs.rmSync(folder, { recursive: true }));
    for (const [file, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, file), text);
    const fsPath = path.join(folder, Object.keys(files)[0]);
    const languageId = fsPath.endsWith(".code") ? "ifjcode23" : "ifj23";
    host.activeDocument = { languageId, uri: { fsPath } };

    const { command, args } = host.adapterFactory.createDebugAdapterDescriptor({});
    const client = new DebugClient(command, args.join(" "), "ifj23");
    client.defaultTimeout = 30_000;
    await client.start();
    context.after(() => client.stop());
    await body(client, host.configurationProvider.resolveDebugConfiguration(undefined, {}));
  });
}

/**
 * @param {DebugClient} client
 * @param {string} command
 * @param {string} reason
 * @param {number} line
 */
function step(client, command, reason, line) {
  return Promise.all([client.assertStoppedLocation(reason, { line }), client.send(command, THREAD)]);
}

/**
 * The variables of each scope of the innermost frame, such as `n=1`.
 * @param {DebugClient} client
 */
async function scopes(client) {
  const [frame] = (await client.stackTraceRequest(THREAD)).body.stackFrames;
  const all = (await client.scopesRequest({ frameId: frame.id })).body.scopes;
  const lists = await Promise.all(all.map((scope) => client.variablesRequest(scope)));
  return lists.map(({ body }) => body.variables.map((it) => `${it.name}=${it.value}`).join(" "));
}

session("F5 debugs a source, with its input", { "a.ifj": SOURCE, "a.in": "2\n" }, async (client, launch) => {
  let output = "";
  client.on("output", ({ body }) => (output += body.category === "stdout" ? body.output : ""));
  await client.hitBreakpoint(launch, { path: launch.program, line: 7 });
  await step(client, "stepIn", "step", 2);
  await step(client, "next", "step", 3);
  assert.deepEqual(await scopes(client), ["n=2 result=50", "n=2"]);
  await step(client, "stepOut", "step", 7);
  await step(client, "next", "step", 8);
  await step(client, "stepBack", "step", 7);
  await step(client, "continue", "breakpoint", 7);
  await step(client, "continue", "breakpoint", 7);
  await step(client, "continue", "exception", 2);
  await step(client, "reverseContinue", "breakpoint", 7);
  assert.deepEqual(await scopes(client), ["", "n=0"]);
  await step(client, "continue", "exception", 2);
  const [exited] = await Promise.all([client.waitForEvent("exited"), client.continueRequest(THREAD)]);
  assert.deepEqual([exited.body.exitCode, output], [57, "50 100 "]);
});

const CODE = ".IFJcode24\nDEFVAR GF@x\nPUSHS int@7\nLABEL again\nJUMP again\n";

session("F5 debugs IFJcode, which can be paused", { "a.code": CODE }, async (client, launch) => {
  await Promise.all([client.configurationSequence(), client.launch(launch)]);
  const [stopped] = await Promise.all([client.waitForEvent("stopped"), client.pauseRequest(THREAD)]);
  assert.equal(stopped.body.reason, "pause");
  assert.deepEqual(await scopes(client), ["x=<no value>", "", "", "[0]=7"]);
});

session("an error fails the launch", { "a.ifj": "write(missing)" }, async (client, launch) => {
  await assert.rejects(client.launch(launch), /a\.ifj:1:7: error\[E0501\]/);
});

test("F5 in another kind of file starts nothing", () => {
  host.activeDocument = { languageId: "swift", uri: { fsPath: "a.swift" } };
  assert.equal(host.configurationProvider.resolveDebugConfiguration(undefined, {}), undefined);
  assert.equal(host.shownErrors.length, 1);
});
