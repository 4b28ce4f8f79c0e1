import fc from "fast-check";
import { expect, test } from "vitest";
import { addressOf, DEFAULTS, hashOf } from "../../src/viewer/settings.ts";
import { positionInWords } from "../../src/viewer/work/reading.ts";

test("an address holds only what differs from the defaults", () => {
  expect(hashOf({ settings: DEFAULTS })).toBe("");
  const view = { x: 83.8221, y: -5.3911, roll: 0, span: 2.5 };
  expect(hashOf({ settings: { ...DEFAULTS, form: "TAN" }, view })).toBe(
    "form=TAN&at=83.8221,-5.3911&fov=2.5",
  );
});

test("any text comes back from an address, and any view to a small part of a pixel", () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    fc.string({ minLength: 1 }),
    number(0, 360),
    number(-90, 90),
    number(-7, 2),
    (text, x, y, power) => {
      const [settings, span] = [{ ...DEFAULTS, column: text }, 10 ** power];
      const back = addressOf(`#${hashOf({ input: text, settings, view: { x, y, roll: 0, span } })}`);
      expect([back.input, back.settings]).toEqual([text, settings]);
      expect([back.view.x, back.view.y, back.view.span]).toBeNear([x, y, span], span / 1e5);
    },
  );
  fc.assert(property);
});

test.each(["at=1&fov=2", "at=1,x&fov=2", "at=1,2", "at=1,2&fov=-1", "at=,&fov=1", "at=1,2&fov=Infinity"])(
  "%s is no view",
  (hash) => expect(addressOf(hash).view).toBeUndefined(),
);

test.each([
  // The Crab nebula, in SIMBAD.
  [[83.633083, 22.0145], { name: "icrs" }, "05h34m31.94s +22°00′52.2″"],
  [[359.9999999, -0.5], { name: "icrs" }, "00h00m00.00s -00°30′00.0″"],
  [[10.99999, 59.99999], { name: "galactic" }, "11°00′00.0″ +60°00′00.0″"],
  [[286.5, -33.25], { name: "other", label: "TLON" }, "73°30′00.0″W 33°15′00.0″S"],
])("%j in words", (point, frame, words) => expect(positionInWords(point, frame, 6)).toBe(words));
