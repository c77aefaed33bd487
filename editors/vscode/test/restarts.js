// Restarts the real server, named by IFJ23_BINARY, through the real client library.

const assert = require("node:assert/strict");
const childProcess = require("node:child_process");
const { once } = require("node:events");
const { mock, test } = require("node:test");
const timers = require("node:timers/promises");
const host = require("./host");
const extension = require("../src/extension");

const realSpawn = childProcess.spawn;
const spawn = mock.method(childProcess, "spawn");
const spawned = () => spawn.mock.calls.map((call) => call.result);
const restart = () => host.commands.get("ifj23.restart")();
const isUp = () => host.commands.has("ifj23.showCode");
const hasEnded = (server) => server.exitCode !== null || server.signalCode !== null;
const ended = async (server) => hasEnded(server) || once(server, "exit");

/** @param {() => boolean} condition */
async function until(condition) {
  while (!condition()) await timers.setTimeout(5);
}

/** The last server is up, all others end, and the user was shown no error. */
async function assertOneServer() {
  assert.ok(isUp());
  await Promise.all(spawned().slice(0, -1).map(ended));
  assert.ok(!hasEnded(spawned().at(-1)));
  assert.deepEqual(host.shownErrors, []);
}

/**
 * Runs `body` right after activation. No server may outlive deactivation.
 * @param {string} name
 * @param {() => Promise<void>} body
 */
function session(name, body) {
  test(name, { timeout: 60_000 }, async (context) => {
    context.after(() => spawned().forEach((server) => server.kill("SIGKILL")));
    spawn.mock.resetCalls();
    host.commands.clear();
    host.shownErrors = [];
    host.settings = { path: process.env.IFJ23_BINARY ?? "ifj23" };
    extension.activate({ subscriptions: [] });
    await body();
    await extension.deactivate();
    await Promise.all(spawned().map(ended));
    assert.ok(!isUp());
  });
}

session("overlapping restarts leave one server", async () => {
  await until(isUp);
  await Promise.all([restart(), restart(), restart()]);
  await assertOneServer();
  await restart();
  await assertOneServer();
});

session("a restart during a start leaves one server", async () => {
  await until(() => spawned().length > 0);
  await restart();
  await assertOneServer();
});

session("a restart replaces a hung server", async () => {
  await until(isUp);
  spawned()[0].kill("SIGSTOP");
  await restart();
  await assertOneServer();
});

session("a restart replaces a server that hangs as it starts", async () => {
  spawn.mock.mockImplementationOnce(() => realSpawn("sleep", ["600"]));
  await until(() => spawned().length > 0);
  await restart();
  await assertOneServer();
});

session("a crashed server starts again", async () => {
  await until(isUp);
  spawned()[0].kill("SIGKILL");
  await until(() => spawned().length === 2 && isUp());
  await assertOneServer();
});

session("a wrong path is reported, and can be corrected", async () => {
  const { path } = host.settings;
  host.settings.path = "no-such-ifj23";
  await restart();
  assert.match(host.shownErrors.at(-1), /^Cannot start `no-such-ifj23 lsp`: .*ENOENT/);
  host.shownErrors = [];
  host.settings.path = path;
  await restart();
  await assertOneServer();
});
