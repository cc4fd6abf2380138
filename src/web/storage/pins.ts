/** The page's end of the accepted routes, the confirmed account and the verified book. Their text is the SDK's, and is only read in a worker. */
const PINNED = /^ordered-multisig\/(pins|accounts|book) /;

export function storedPins(): Record<string, string> {
  return Object.fromEntries(Object.entries<string>(localStorage).filter(([name]) => PINNED.test(name)));
}

/** A job that began before another tab pinned a route must not undo that. Its own route stays a change, to be accepted. */
export function savePins({
  name,
  before,
  text,
}: {
  name: string;
  before: string | undefined;
  text: string;
}): void {
  if ((localStorage.getItem(name) ?? undefined) === before) localStorage.setItem(name, text);
}
