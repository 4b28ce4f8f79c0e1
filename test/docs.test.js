// The manual's links lead somewhere, and it leaves nothing out.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { PAGES, textOf } from "./support/pages.js";

test.each(PAGES)("the links of %s lead to files", (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) =>
    join(dirname(page), target),
  );
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("the API page names everything that is exported", async () => {
  const entries = Object.keys(JSON.parse(textOf("package.json")).exports).filter(
    (path) => !path.endsWith("json"),
  );
  const modules = await Promise.all(entries.map((path) => import(`fits-hpx${path.slice(1)}`)));
  expect(
    modules.flatMap(Object.keys).filter((name) => !new RegExp(`\`${name}\\b`).test(textOf("docs/api.md"))),
  ).toEqual([]);
});

test("the page of errors explains every code", () => {
  const codes = [...textOf("src/core/codes.ts").matchAll(/"([a-z-]+)"/g)].map(([, code]) => code);
  expect(codes).toContain("bad-data");
  expect(codes.filter((code) => !textOf("docs/errors.md").includes(`\`${code}\``))).toEqual([]);
});

test.each(PAGES)("%s has one spelling, that of the options", (page) => {
  const prose = textOf(page).replace(/`[^`]*`/g, "");
  expect(
    prose.match(/colour|centre|neighbour|licence|metre|\bgrey|\w+is(ation|ed)\b(?<!raised)/gi),
  ).toBeNull();
});
