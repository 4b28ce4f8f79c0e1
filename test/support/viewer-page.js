import { readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";

function withoutWebgl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return kind === "webgl2" ? null : getContext.call(this, kind, options);
  };
}

/** The viewer at `url`, once it has drawn. The test fails if the page has a fault, or asks anything of another server. */
export async function openViewer(
  browser,
  url,
  { viewport = { width: 1100, height: 700 }, hasWebgl = true } = {},
) {
  const page = await browser.newPage({ viewport });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => {
    if (request.method() !== "GET" || !request.url().includes(new URL(url).origin))
      faults.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  if (!hasWebgl) await page.addInitScript(withoutWebgl);
  const idle = async () => {
    await page.waitForSelector("#progress", { state: "hidden" });
    await page.waitForSelector("#sky:is([data-state=ready], [data-state=failed], [data-state=empty])");
  };
  const text = (id) => page.textContent(`#${id}`);
  /** [lon, lat, cell, value]. */
  const reading = async () => {
    await page.waitForSelector("#readout[aria-busy=false]");
    return Promise.all(["lon", "lat", "cell", "value"].map(async (id) => Number.parseFloat(await text(id))));
  };
  await page.goto(url);
  await idle();
  return {
    page,
    text,
    idle,
    reading,
    async drop(name, bytes) {
      await page.evaluate(
        ([name, base64]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(
            new File([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))], name),
          );
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        },
        [name, Buffer.from(bytes).toString("base64")],
      );
      await idle();
    },
    /** Sets a menu, a box or a tick. */
    async choose(name, value) {
      const control = page.locator(`[name=${name}]`);
      if (typeof value === "boolean") await control.setChecked(value);
      else if (await control.evaluate(({ tagName }) => tagName === "SELECT"))
        await control.selectOption(value);
      else await control.fill(value).then(() => control.blur());
      await idle();
    },
    async goTo(position) {
      await page.fill("#goto", position);
      await page.press("#goto", "Enter");
      await idle();
    },
    async readAt(x, y) {
      await page.hover("#sky", { position: { x, y } });
      return reading();
    },
    async save(format) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#save-${format}`)]);
      return readFileSync(await download.path());
    },
  };
}
