// One run of `ifj23 lsp`, with the client that talks to it.

const childProcess = require("node:child_process");
const { once } = require("node:events");
const timers = require("node:timers/promises");
const vscode = require("vscode");
const { CloseAction, LanguageClient } = require("vscode-languageclient/node");

/** How long a server may take to start or to stop before it counts as hung. */
const PATIENCE_MS = 2000;

class Client extends LanguageClient {
  /** Once this is set, a lost connection is expected, and no news for the user. */
  isRetired = false;

  /**
   * The library rejects for a server that is hung or has not started, even in calls that it does
   * not await. It has logged the cause by then.
   * @param {number} [timeout]
   */
  stop(timeout) {
    return super.stop(timeout).catch(() => {});
  }

  /**
   * @param {string} message
   * @param {unknown} [data]
   * @param {boolean | "force"} [showNotification]
   */
  error(message, data, showNotification) {
    super.error(message, data, this.isRetired ? false : showNotification);
  }
}

class Server {
  /** @type {childProcess.ChildProcess | undefined} */
  #process;
  /** @type {Promise<void> | undefined} */
  #previousStopped;
  /** @type {import("vscode-languageclient").ErrorHandler} */
  #crashes;

  /**
   * Starts when `previous` has stopped, because two clients cannot register the same commands.
   * @param {vscode.OutputChannel} outputChannel
   * @param {Server} [previous]
   */
  constructor(outputChannel, previous) {
    const settings = vscode.workspace.getConfiguration("ifj23");
    const command = settings.get("path", "ifj23");
    /** @type {Client} */
    this.client = new Client("ifj23", "IFJ23", () => this.#spawn(command), {
      documentSelector: [{ language: "ifj23" }, { language: "ifjcode23", scheme: "file" }],
      initializationOptions: { extensions: settings.get("extensions") },
      initializationFailedHandler: () => false,
      outputChannel,
      errorHandler: {
        error: (...args) => this.#crashes.error(...args),
        closed: () => this.#onClosed(),
      },
    });
    this.#crashes = this.client.createDefaultErrorHandler();
    this.#previousStopped = previous?.stop();
    /** Whether the server came up. It never rejects. */
    this.started = this.#start(command);
  }

  /** Ends the process, whatever state it is in. It never rejects. */
  async stop() {
    this.client.isRetired = true;
    await this.#previousStopped;
    await Promise.race([this.started, timers.setTimeout(PATIENCE_MS, undefined, { ref: false })]);
    await this.client.dispose(PATIENCE_MS);
    this.#process?.kill("SIGKILL");
  }

  /** @param {string} command */
  async #start(command) {
    await this.#previousStopped;
    if (this.client.isRetired) return false;
    try {
      await this.client.start();
      return true;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      if (!this.client.isRetired) {
        void vscode.window.showErrorMessage(
          `Cannot start \`${command} lsp\`: ${cause}. Check the setting ifj23.path.`,
        );
      }
      return false;
    }
  }

  /**
   * The library could spawn it, but kills a hung one with a shell script that no bundle contains.
   * @param {string} command
   */
  async #spawn(command) {
    // The library also calls this after a crash, when the last process may only have lost its pipe.
    this.#process?.kill("SIGKILL");
    const cwd = vscode.workspace.workspaceFolders?.find((it) => it.uri.scheme === "file")?.uri.fsPath;
    const spawned = childProcess.spawn(command, ["lsp"], { cwd });
    this.#process = spawned;
    await once(spawned, "spawn");
    return spawned;
  }

  /**
   * Only a server that had come up, and is still wanted, is started again after a crash.
   * @returns {Promise<import("vscode-languageclient").CloseHandlerResult>}
   */
  async #onClosed() {
    const isWanted = (await this.started) && !this.client.isRetired;
    return isWanted ? this.#crashes.closed() : { action: CloseAction.DoNotRestart, handled: true };
  }
}

module.exports = { Server };
