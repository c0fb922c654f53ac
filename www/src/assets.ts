// The page's other files: fetched beside it, or unpacked from within it in the one-file build.

const loaded = new Map<string, Promise<Blob>>();

async function load(name: string): Promise<Blob> {
  const embedded = document.getElementById(name)?.textContent;
  if (embedded) {
    const packed = new Blob([Uint8Array.from(atob(embedded), (character) => character.charCodeAt(0))]);
    return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  }
  const response = await fetch(`${name}?v=${document.documentElement.dataset.version ?? ""}`);
  if (!response.ok) throw new Error(`${name} could not be loaded (${response.status})`);
  return response.blob();
}

export function asset(name: string): Promise<Blob> {
  const blob = loaded.get(name) ?? load(name);
  loaded.set(name, blob);
  blob.catch(() => loaded.delete(name));
  return blob;
}

/** A URL for a worker that runs these scripts. Unlike the files' own, it is allowed from file://. */
export async function workerUrl(...names: string[]): Promise<string> {
  const parts = await Promise.all(names.map(asset));
  return URL.createObjectURL(
    new Blob(
      parts.flatMap((part) => [part, "\n;"]),
      { type: "text/javascript" },
    ),
  );
}
