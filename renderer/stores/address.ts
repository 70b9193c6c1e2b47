/** The page's address says what the window shows, so that a reload, a new window or a new service can show the same. */

export function addressValue(name: string): string | undefined {
  return new URLSearchParams(location.search).get(name) ?? undefined;
}

/** `undefined` removes a value. */
export function rememberInAddress(values: Readonly<Record<string, string | undefined>>): void {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) address.searchParams.delete(name);
    else address.searchParams.set(name, value);
  }
  if (address.href !== location.href) history.replaceState(null, "", address);
}
