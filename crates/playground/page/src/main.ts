// Loads the compiler and the examples, and opens a program.

import { Compiler } from "./compiler";
import { byId } from "./dom";
import { allExamples, type ExampleFile } from "./examples";
import { showNotice } from "./notice";
import { Playground } from "./playground";
import { offerSharing, openLink } from "./sharing";

async function load(name: string): Promise<Response> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
  return response;
}

async function start(): Promise<void> {
  showNotice("Loading the compiler…");
  const [module, files] = await Promise.all([
    // Compiling as it streams would need a media type that not every server knows.
    load("ifj23.wasm").then(async (it) => WebAssembly.compile(await it.arrayBuffer())),
    load("examples.json").then((it) => it.json() as Promise<ExampleFile[]>),
  ]);
  const compiler = new Compiler(module);
  const catalog = await compiler.ask("catalog", {});
  compiler.end();

  const { library } = new Playground(module, catalog, allExamples(files, catalog));
  offerSharing(library);
  // Showing a program takes the link out of the address.
  const link = location.hash;
  library.resume();
  await openLink(library, link);
  for (const id of ["language", "programs"]) byId(id, HTMLFieldSetElement).disabled = false;
}

start().catch((error: Error) => showNotice(`The playground cannot start: ${error.message}`));
