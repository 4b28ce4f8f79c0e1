// Serves the viewer and its inputs to this machine alone.

import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Input } from "../../bytes/place.ts";
import { checkKeys, checkWhole } from "../../core/check.ts";
import { type DataError, ParameterError } from "../../core/errors.ts";
import { messagesOf, type Notice } from "../../core/notice.ts";
import { answer } from "./answer.ts";
import { openSite, VIEWER_KEYS, type ViewerOptions } from "./site.ts";

export interface ServeViewerOptions extends ViewerOptions {
  /** 0 is any free one. Default: 8412, or any if that is taken. */
  port?: number;
  /** Is told of an input that could not be read for the page. */
  onError?: (error: DataError) => void;
}

export interface ViewerServer {
  /** The address of the page. */
  readonly url: string;
  readonly warnings: readonly string[];
  readonly warningDetails: readonly Notice[];
  /** Stops serving, and closes the inputs. So does the `signal`. */
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
/** A browser keeps a page's settings by its port, so the same one is tried first. */
const USUAL_PORT = 8412;
/** Room for a long list of ranges, beside the cookies that other programs on this machine have set. */
const MOST_HEADER_BYTES = 2 ** 17;

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (cause) {
    if (port === undefined) return listen(server, 0);
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason =
      { EADDRINUSE: "another program has it", EACCES: "permission denied" }[code ?? ""] ?? message;
    throw new ParameterError(
      (terms) => `cannot listen on port ${port}: ${reason}; ${terms.option("port", 0)} takes a free one`,
      { cause, facts: { port, systemCode: code } },
    );
  }
}

export async function serveViewer(
  inputs: Input | readonly Input[],
  options: ServeViewerOptions,
): Promise<ViewerServer> {
  checkKeys("serveViewer", options, [...VIEWER_KEYS, "port", "onError"]);
  const { port, signal, onError } = options;
  if (port !== undefined) checkWhole("port", port, 0, 65535);
  const site = await openSite(inputs, options, true);
  let closing: Promise<void> | undefined;
  const server = createServer({ maxHeaderSize: MOST_HEADER_BYTES }, (request, response) =>
    answer(request, response, site, (error) => closing ?? onError?.(error)),
  );
  const close = (): Promise<void> => {
    closing ??= new Promise((resolve) => {
      signal?.removeEventListener("abort", close);
      server.close(() => resolve());
      server.closeAllConnections();
      site.close();
    });
    return closing;
  };
  try {
    await listen(server, port);
    signal?.throwIfAborted();
  } catch (error) {
    await close();
    throw error;
  }
  signal?.addEventListener("abort", close);
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    warnings: messagesOf(site.warnings),
    warningDetails: site.warnings,
    close,
  };
}
