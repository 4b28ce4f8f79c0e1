import { spawn } from "node:child_process";
import { say } from "./messages.ts";

/** Undefined with no desktop, where xdg-open would start a browser inside the terminal. */
function opener(): string[] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  if (BROWSER) return BROWSER === "none" ? undefined : [BROWSER];
  if (process.platform === "darwin") return ["open"];
  if (process.platform === "win32" || WSL_DISTRO_NAME) return ["rundll32.exe", "url.dll,FileProtocolHandler"];
  return DISPLAY || WAYLAND_DISPLAY ? ["xdg-open"] : undefined;
}

/** With no shell. The browser is detached, so that Ctrl-C stops the server alone. */
export function openBrowser(url: string): void {
  const giveUp = (): void => say("no browser was opened; open the address in one");
  const [program, ...words] = opener() ?? [];
  if (!program) {
    giveUp();
    return;
  }
  spawn(program, [...words, url], { stdio: "ignore", detached: true })
    .on("error", giveUp)
    .on("exit", (status) => status && giveUp())
    .unref();
}
