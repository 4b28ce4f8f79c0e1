import type { Input } from "../bytes/place.ts";
import { ParameterError } from "../core/errors.ts";
import { printable } from "../core/text.ts";
import { saveViewer } from "../node/view/save.ts";
import { serveViewer } from "../node/view/serve.ts";
import type { ViewerOptions } from "../node/view/site.ts";
import { columnOptions } from "./columns.ts";
import { placeNamed, print, readingOf } from "./files.ts";
import { say, warn, withProgress } from "./messages.ts";
import { TERMS } from "./terms.ts";
import { openBrowser } from "./view-browser.ts";
import type { ViewFlags } from "./view-options.ts";

/** A path stays a path, so that a reloaded page reads the file again. */
function inputsNamed(words: readonly string[]): Promise<Input[]> {
  return Promise.all(words.map((word) => (word === "-" ? placeNamed(word) : word)));
}

async function serve(inputs: Input[], options: ViewerOptions, { port, open }: ViewFlags): Promise<void> {
  let latest = "";
  const { url, warningDetails } = await serveViewer(inputs, {
    ...options,
    port,
    onError(error): void {
      // The page tries again, and would have the same said each time.
      if (error.message !== latest) say(error.wordedFor(TERMS));
      latest = error.message;
    },
  });
  await print(`The viewer is at ${url}\n`);
  warn(warningDetails);
  if (process.stderr.isTTY) say("Ctrl-C stops it");
  if (open) openBrowser(url);
}

export async function view(words: string[], flags: ViewFlags): Promise<void> {
  const { site, overlay = [] } = flags;
  if ([...words, ...overlay].filter((word) => word === "-").length > 1)
    throw new ParameterError("- means stdin, which can be read only once");
  const inputs = await inputsNamed(words);
  const options = {
    ...readingOf(flags),
    column: columnOptions(flags).column,
    overlays: await inputsNamed(overlay),
  };
  if (site === undefined) return serve(inputs, options, flags);
  const { warningDetails } = await withProgress("site", (onProgress) =>
    saveViewer(site, inputs, { ...options, overwrite: flags.force, onProgress }),
  );
  await print(`The viewer is in ${printable(site)}. Any static server can serve it.\n`);
  warn(warningDetails);
}
