// A request as a command for a POSIX shell.

import type { Client } from "./client";
import type { RunRequest } from "./types";

function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The token stays out of the text, which people paste into chats and bug reports. */
export function curlCommand(client: Client, request: RunRequest): string {
  const authorization = client.token.known ? ` -H "Authorization: Bearer $CLOCHE_TOKEN"` : "";
  const address = quote(new URL("run", client.server).href);
  return `curl ${address}${authorization} \\\n  --json ${quote(JSON.stringify(request))}`;
}
