// The modules that need no page.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

async function load(name) {
  const source = await readFile(new URL(`../../internal/console/web/scripts/${name}`, import.meta.url));
  return import(`data:text/javascript;base64,${source.toString("base64")}`);
}

const { diff, lines, words } = await load("notes/diff.js");
const { withConcurrencyLimit } = await load("api/concurrency.js");
const { rulesAtDeletion } = await load("changes/former-rules.js");
const { effectsOf } = await load("spaces/effects.js");

function* textsUpTo(length, text = "") {
  yield text;
  for (const character of text.length < length ? "a \n" : "") {
    yield* textsUpTo(length, text + character);
  }
}

test("the two sides of a comparison are always the two texts", () => {
  const long = (word) => `start\n${`${word} 😀\n`.repeat(5000)}end`;
  const short = [...textsUpTo(4)];
  const pairs = [...short.flatMap((before) => short.map((after) => [before, after])), [long("old"), long("new")]];
  for (const [before, after] of pairs) {
    for (const split of [lines, words]) {
      const runs = diff(split(before), split(after));
      assert.equal(runs.map((run) => run.before).join(""), before);
      assert.equal(runs.map((run) => run.after).join(""), after);
      assert.ok(runs.every((run) => run.same === (run.before === run.after)));
    }
  }
});

test("a comparison marks no more than what changed", () => {
  const changes = diff(lines("a\nb\nc\nd\n"), lines("b\nx\nd\ne\n")).filter((run) => !run.same);
  const sides = changes.map((run) => `${run.before}>${run.after}`);
  assert.deepEqual(sides, ["a\n>", "c\n>x\n", ">e\n"]);
});

test("four calls are in flight at most, and one that fails frees its slot", async () => {
  let inFlight = 0;
  let most = 0;
  async function call() {
    inFlight += 1;
    most = Math.max(most, inFlight);
    await new Promise(setImmediate);
    inFlight -= 1;
    throw new Error("refused");
  }
  await Promise.allSettled(Array.from({ length: 20 }, () => withConcurrencyLimit(call)));
  assert.equal(most, 4);
});

test("a deleted note's rules leave out the expired, and those that an earlier deletion ended", () => {
  const oldestFirst = [
    { action: "granted", identity_id: "earlier" },
    { action: "note_deleted" },
    { action: "note_restored" },
    { action: "granted", identity_id: "expired", expires_at: "2030-01-01T00:00:00Z" },
    { action: "granted", identity_id: "lasting", expires_at: "2032-01-01T00:00:00Z" },
    { action: "note_deleted" },
  ];
  const ids = rulesAtDeletion(oldestFirst.toReversed(), Date.parse("2031-01-01")).map((rule) => rule.identity_id);
  assert.deepEqual(ids, ["lasting"]);
});

test("a move's effects include a change of role or of time", () => {
  const editor = { identity_id: "a" };
  const reader = { ...editor, role: "reader" };
  const brief = { ...editor, expires_at: "2030-01-01T00:00:00Z" };
  for (const [before, after, expected] of [
    [[editor, reader], [editor], []],
    [[reader], [reader, editor], ["can also edit"]],
    [[editor], [reader], ["can no longer edit"]],
    [[brief], [brief, reader], ["has more time to read"]],
  ]) {
    const said = effectsOf(before, after).map((effect) => effect.words);
    assert.deepEqual(said, expected);
  }
});
