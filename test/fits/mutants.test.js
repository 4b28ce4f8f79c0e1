// By hand, mutants/run.js tries as many as you like.
import { expect, test } from "vitest";
import { runCapped } from "../support/cap.js";

test("damaged files give a result or a typed error, with no hang and in little memory", () => {
  const count = 210;
  const { stdout, stderr, status } = runCapped(["test/fits/mutants/run.js", String(count)]);
  expect([status, stderr]).toEqual([0, ""]);
  const lines = stdout.trim().split("\n");
  expect(lines.slice(0, -1)).toEqual([]);
  // Damage that always stopped the opening, or never did, would try little.
  const { opened, refused } = JSON.parse(lines.at(-1));
  expect(Math.min(opened, refused)).toBeGreaterThan(count / 4);
});
