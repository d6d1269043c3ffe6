// The shader in the fragment of the page's address, which a browser never sends: JSON, deflated, in base64url.
import type { Shader } from "./protocol";

/** Browsers take longer addresses, but little else does. */
const longestFragment = 64_000;
const mostInflatedBytes = 1 << 20;

async function transform(bytes: BlobPart, stream: GenericTransformStream): Promise<Uint8Array<ArrayBuffer>> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > mostInflatedBytes) {
      throw new Error("too large");
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Nothing if the shader is too long for an address. */
export async function toFragment(shader: Shader): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(shader)]);
  if (json.size > mostInflatedBytes) {
    return undefined;
  }
  const bytes = await transform(json, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return fragment.length <= longestFragment ? fragment : undefined;
}

/** Nothing if the fragment is damaged. A field that it lacks, or has of another type, comes from `defaults`. */
export async function fromFragment(fragment: string, defaults: Shader): Promise<Shader | undefined> {
  try {
    const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    const json = new TextDecoder().decode(await transform(bytes, new DecompressionStream("deflate")));
    const stored = JSON.parse(json) as Record<string, unknown>;
    const fields = Object.entries(defaults).filter(([key, value]) => typeof stored[key] === typeof value);
    return { ...defaults, ...Object.fromEntries(fields.map(([key]) => [key, stored[key]])) };
  } catch {
    return undefined;
  }
}
