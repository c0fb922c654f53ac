// The page's other files: fetched beside it, or unpacked from within it in the one-file build.

/** Each file's name on the site, which has a hash of its content: so no file of another build can be loaded. */
const NAMES = JSON.parse(document.documentElement.dataset.files || "{}") as Record<string, string>;
const loaded = new Map<string, Promise<Blob>>();
const site = new EventTarget();

/** A file is gone from the site, because a newer build has replaced this one. */
export class Outdated extends Error {}

export function onOutdated(react: () => void): void {
  site.addEventListener("outdated", react, { once: true });
}

async function load(name: string): Promise<Blob> {
  const embedded = document.getElementById(name)?.textContent;
  if (embedded) {
    const packed = new Blob([Uint8Array.from(atob(embedded), (character) => character.charCodeAt(0))]);
    return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  }
  const response = await fetch(NAMES[name] ?? name);
  // Some hosts answer for a missing file with the page itself.
  const isPage = response.ok && response.headers.get("content-type")?.startsWith("text/html");
  if (response.status === 404 || isPage) {
    site.dispatchEvent(new Event("outdated"));
    throw new Outdated("This needs the updated page. Reload it first.");
  }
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
