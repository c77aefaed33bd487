// A program in a URL's fragment, which the browser never sends to a server.

import { deserialize, type Program, serialize } from "./program";

const PREFIX = "#program=";
/** This format has a checksum, so a changed letter cannot pass for another program. */
const COMPRESSION = "deflate";
/** A short link can unpack to gigabytes. */
const MAX_UNPACKED_MIB = 16;

export async function toFragment(program: Program): Promise<string> {
  const packed = new Blob([serialize(program)]).stream().pipeThrough(new CompressionStream(COMPRESSION));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (it) => String.fromCharCode(it)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Throws, with the reason, if the fragment is damaged. */
export async function fromFragment(fragment: string): Promise<Program> {
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      length += chunk.length;
      if (length > MAX_UNPACKED_MIB << 20) output.error();
      else output.enqueue(chunk);
    },
  });
  if (!fragment.startsWith(PREFIX)) throw new Error("it holds no program");
  let json: string;
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
    const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream(COMPRESSION));
    json = await new Response(unpacked.pipeThrough(limit)).text();
  } catch {
    const isTooLong = length > MAX_UNPACKED_MIB << 20;
    throw new Error(isTooLong ? `it holds more than ${MAX_UNPACKED_MIB} MiB` : "it is damaged, perhaps cut short");
  }
  return deserialize(json);
}
