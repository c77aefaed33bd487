// Stands in for the module `vscode`, with as much as the client library and the debugger need.

const Module = require("node:module");

const nothing = () => {};
const disposable = () => ({ dispose: nothing });

/**
 * `known`, with `other` for every other property.
 * @param {object} known
 * @param {unknown} other
 */
const withDefault = (known, other) =>
  new Proxy(known, { get: (target, key) => (key in target ? target[key] : other) });

const host = {
  /** @type {Map<string, () => Promise<void>>} */
  commands: new Map(),
  /** @type {Record<string, string>} */
  settings: {},
  /** @type {string[]} */
  shownErrors: [],
  /** @type {object | undefined} */
  activeDocument: undefined,
  /** @type {import("vscode").DebugConfigurationProvider | undefined} */
  configurationProvider: undefined,
  /** @type {import("vscode").DebugAdapterDescriptorFactory | undefined} */
  adapterFactory: undefined,
};

const vscode = withDefault(
  {
    version: "1.82.0",
    env: { appName: "test", language: "en" },
    commands: {
      registerCommand(name, run) {
        if (host.commands.has(name)) throw new Error(`command '${name}' already exists`);
        host.commands.set(name, run);
        return { dispose: () => host.commands.delete(name) };
      },
    },
    debug: {
      registerDebugConfigurationProvider(_type, provider) {
        host.configurationProvider = provider;
        return disposable();
      },
      registerDebugAdapterDescriptorFactory(_type, factory) {
        host.adapterFactory = factory;
        return disposable();
      },
    },
    languages: withDefault({}, disposable),
    window: withDefault(
      {
        get activeTextEditor() {
          return host.activeDocument && { document: host.activeDocument };
        },
        createOutputChannel: () => withDefault({}, nothing),
        showErrorMessage: async (message) => void host.shownErrors.push(message),
        showInformationMessage: async () => {},
        tabGroups: withDefault({ all: [] }, disposable),
      },
      disposable,
    ),
    workspace: withDefault(
      {
        getConfiguration: () => ({ get: (key, fallback) => host.settings[key] ?? fallback }),
        notebookDocuments: [],
        rootPath: undefined,
        textDocuments: [],
        workspaceFolders: undefined,
      },
      disposable,
    ),
    CodeActionKind: withDefault({}, { append: nothing }),
    DebugAdapterExecutable: class {
      constructor(command, args) {
        Object.assign(this, { command, args });
      }
    },
    Disposable: class {
      constructor(dispose) {
        this.dispose = dispose;
      }
    },
    EventEmitter: class {
      event = disposable;
      fire = nothing;
      dispose = nothing;
    },
  },
  class {},
);

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

module.exports = host;
