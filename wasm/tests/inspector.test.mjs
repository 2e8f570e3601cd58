// The inspector, from disk, in real Chromium.
import assert from "node:assert/strict";
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { encode } from "../../target/npm/node/index.js";
import { browser, captures, jsonLines, needsCaptures, root, scratchFolder } from "./support.mjs";

const [chromium, folder] = [await browser(), scratchFolder()];

/** Each test also fails on any error in the page, and on any request beyond the file. */
function inspect(name, options, run) {
  test(name, options, async () => {
    const [page, trouble] = [await chromium.newPage(), []];
    page.on(
      "request",
      (request) => /^(file|data|blob):/.test(request.url()) || trouble.push(request.url()),
    );
    page.on("pageerror", (error) => trouble.push(error));
    page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
    await page.goto(`file://${root}/target/dist/inspector/index.html`);
    await shows(page, "#status", "sample");
    await run(page);
    assert.deepEqual(trouble, []);
    await page.close();
  });
}

const shows = (page, selector, text) =>
  page.locator(selector, { hasText: text }).first().waitFor({ timeout: 60_000 });

function open(page, files) {
  for (const [name, parts] of Object.entries(files)) {
    writeFileSync(join(folder, name), Buffer.concat(parts.map((part) => Buffer.from(part))));
  }
  return page.setInputFiles(
    "#files",
    Object.keys(files).map((name) => join(folder, name)),
  );
}

inspect(
  "the sample shows replies, exceptions, folding lists and bytes, by keyboard",
  {},
  async (page) => {
    await shows(
      page,
      "#status",
      "3 batches · 22 instructions · 1 failure · 1 cell differs · 7 missing optional methods",
    );
    await shows(page, ".row.exception", "The card reader is offline");
    await shows(page, ".row.skipped", "printReceipt");
    await shows(page, ".symbol", "$total = 13.8");
    await shows(page, "#outline", "decision table cafe.Order");
    await page.locator("summary").first().press("Enter");
    await shows(page, "details[open] summary", "smørbrød");
    await shows(page, ".cell.differs", "9.3≠9.0");
    await page.fill("#search", "setItem");
    await page.getByRole("button", { name: "crème brûlée 🍮" }).press("Enter");
    assert.deepEqual(await page.locator("#details dd").allTextContents(), ["20", "15", "14"]);
    assert.ok((await page.locator("#details mark").allTextContents()).join(" ").includes("f0 9f"));
    await page.fill("#search", "");
    await page.locator("#search").blur();
    await page.keyboard.press("/");
    await page.keyboard.type("чай");
    await shows(page, "#status", "1 shown");
    await page.setViewportSize({ width: 360, height: 700 });
    assert.ok(
      await page.evaluate(() =>
        [document.documentElement, document.querySelector(".scroller")].every(
          (box) => box.scrollWidth <= box.clientWidth,
        ),
      ),
    );
  },
);

inspect("the acceptance suite opens, is searched and is exported", needsCaptures, async (page) => {
  const [client, server] = ["client", "server"].map((side) =>
    captures.find(({ name }) => name === `acceptance-suite.${side}.bin`),
  );
  await page.setInputFiles("#files", [server.path, client.path]);
  await shows(
    page,
    "#status",
    `635 batches · ${client.expected.filter(Array.isArray).flat().length.toLocaleString("en")} instructions`,
  );
  await page.check("#exceptions-only");
  await shows(page, "#status", " shown");
  assert.equal(await page.locator(".row:not(.exception, .differs)").count(), 0);
  await shows(page, ".row", "This is my exception");
  await page.fill("#search", "NO_SUCH_TEXT");
  await shows(page, "#status", "· 0 shown");
  await page.uncheck("#exceptions-only");
  await page.fill("#search", "echoint");
  await shows(page, ".row", "echoInt");
  const downloads = [];
  page.on("download", (download) => downloads.push(download));
  await page.click("#export");
  while (downloads.length < 2) {
    await page.waitForEvent("download");
  }
  const exported = downloads.find(
    (download) => download.suggestedFilename() === "acceptance-suite.server.jsonl",
  );
  assert.deepEqual(jsonLines(readFileSync(await exported.path(), "utf8")), server.expected);
});

inspect("a broken stream shows what came before, the bytes and the cause", {}, async (page) => {
  await page.click("#paste");
  await page.fill(
    "#pasted",
    `${Buffer.from(encode([["id1", "import", "before"]]))}000021:[000001:000001:😀:]`,
  );
  await shows(page, ".fault", "Likely cause: the lengths inside this message count code points");
  await shows(page, ".fault mark", "30");
  await shows(page, ".row", "before");
  await page.click(".fault button");
  await shows(page, ".row", "😀");
  assert.equal(await page.locator(".fault").count(), 0);
});

inspect("HTML and script in a value or a name stay text", {}, async (page) => {
  const hostile = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>';
  await open(page, {
    "<b>.client.bin": [encode([[hostile, "call", hostile, [hostile]]])],
    "x.server.bin": [
      `${hostile}\n`,
      encode({ greeting: "0.5" }),
      encode([[hostile, `__EXCEPTION__:message:<<${hostile} >>`]]),
      hostile,
    ],
  });
  await shows(page, ".exception .reply", hostile);
  await page.click(".exception .reply .item");
  await shows(page, "#details", hostile);
  assert.deepEqual(
    await page.evaluate(() => [
      window.ran,
      document.querySelectorAll("main img, main script").length,
    ]),
    [undefined, 0],
  );
});

inspect("the other protocols open too, dropped on the page", {}, async (page) => {
  for (const [content, shown] of [
    ["000008(:ok 12)", "(:ok 12)"],
    ["         53 * 4", "3 * 4"],
    ["%MSG m\n%KEY k\n%STR v\n%ENDMSG\n", "k: v"],
  ]) {
    await page.evaluate((content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], "dropped.bin"));
      document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }, content);
    await shows(page, ".row", shown);
  }
});

inspect("a pair of 60 MB stays responsive, and too much is refused", {}, async (page) => {
  const ids = Array.from({ length: 100 }, (_, index) => `decisionTable_0_${index}`);
  const batch = encode(ids.map((id) => [id, "call", "decisionTable_0", "setCashInWallet", "42"]));
  const replies = (answer) => encode(ids.map((id) => [id, answer]));
  const count = Math.ceil(60e6 / (batch.length + replies("/__VOID__/").length));
  await page.evaluate(() => {
    window.turns = 0;
    setInterval(
      () => (window.turns += Number(document.querySelector("#status").textContent === "Reading…")),
    );
  });
  await open(page, {
    "large.client.bin": Array(count).fill(batch),
    "large.server.bin": [
      ...Array(count - 1).fill(replies("/__VOID__/")),
      replies("__EXCEPTION__:at last"),
    ],
  });
  await shows(page, "#status", `${(100 * count).toLocaleString("en")} instructions`);
  assert.ok((await page.evaluate(() => window.turns)) >= 2);
  await page.keyboard.press("n");
  await shows(page, ".row:focus", "at last");
  assert.ok((await page.locator(".row").count()) <= 400);
  truncateSync(join(folder, "large.client.bin"), 101e6);
  await page.setInputFiles("#files", join(folder, "large.client.bin"));
  await shows(page, ".fault", "too large: 101 MB, and the limit is 100 MB");
});

inspect(
  "a second file joins the first, a mismatch is named, and nothing is unseen",
  {},
  async (page) => {
    await open(page, {
      "a.client.bin": [encode([["1", "call", "it", "say", "a\u00a0b\u200b\t\n "]])],
    });
    await shows(page, ".row", "a\\u{a0}b\\u{200b}␉␊␣");
    await open(page, { "a.server.bin": [encode({ greeting: "0.5" }), encode([["2", "OK"]])] });
    await shows(page, "#status", "a.client.bin + a.server.bin");
    await shows(page, ".fault", "do not match");
  },
);

const recording = process.env.REAL_RECORDING;
const needsRecording = {
  skip: !recording && "SKIPPED: only the stage that has FitNesse records a real run",
};

inspect("the keyboard alone finds the faults of a real run", needsRecording, async (page) => {
  await page.setInputFiles("#folder", join(recording, "slow"));
  // The sample has one failure too, so the status alone does not show that the run is open.
  await shows(page, ".current", "ecco");
  await shows(page, "#status", "1 failure");
  await page.keyboard.press("s");
  await shows(page, ".row:focus", "sleep");
  await page.keyboard.press("n");
  await shows(page, ".row.exception:focus", "ecco");
  await shows(page, ".batch:has(:focus) h2", "script table demo.Echo");
  await page.keyboard.press("/");
  await page.keyboard.type("ecco method");
  await shows(page, "#status", "· 1 shown");
  await page.keyboard.press("Escape");
  await page.locator("#status", { hasNotText: "shown" }).waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("k");
  await shows(page, ".row:focus", "ecco");
  while (!(await page.locator(".symbol:focus").count())) {
    await page.keyboard.press("Tab");
  }
  await shows(page, ".symbol:focus", "$dessert = crème brûlée 🍮");
  await page.keyboard.press("Enter");
  await shows(page, ".row:focus", "callAndAssign");
});

/** Saves the page light and dark, wide and narrow, for a person to look at. */
async function takeScreenshots(page, name) {
  for (const [width, height] of [
    [1280, 720],
    [700, 800],
  ]) {
    for (const colorScheme of ["light", "dark"]) {
      await page.setViewportSize({ width, height });
      await page.emulateMedia({ colorScheme });
      await page.locator(".current").scrollIntoViewIfNeeded();
      await page.screenshot({
        path: join(root, `target/screenshots/${name}-${width}-${colorScheme}.png`),
      });
    }
  }
}

for (const [name, guilty, parts] of [
  ["crash", "pump", ["No reply to this call", "priming the pump", "without answering"]],
  ["hang", "drain", ["No reply to this call after", "waiting for the valve", "has not answered"]],
  ["wrong", "9≠8", ["expects “9”, and the fixture gave “8”", "row 3"]],
]) {
  inspect(`a real run opens on its cause: ${name}`, needsRecording, async (page) => {
    await page.setInputFiles("#folder", join(recording, name));
    await shows(page, ".current", guilty);
    for (const part of parts) {
      await shows(page, "#cause", part);
    }
    const box = await page.locator(".current").boundingBox();
    assert.ok(box.y > 0 && box.y + box.height < page.viewportSize().height);
    const count = /1 (without a reply|cell differs)/;
    await shows(page, "#status", count);
    await shows(page, "#outline [aria-current]", count);
    await takeScreenshots(page, name);
  });
}

inspect("several runs are offered, and 50,000 calls have a timeline", {}, async (page) => {
  const numbers = (count) => [...Array(count).keys()];
  const tables = numbers(100).map((table) =>
    numbers(500).map((call) => `scriptTable_${table}_${call}`),
  );
  const micros = (table, call) =>
    table === 70 && call === 9 ? 900_000 : table === 20 && call === 3 ? 400_000 : 20 + table;
  const times = tables.flatMap((ids, table) =>
    ids.map((_, call) => `call ${table + 1} ${call + 1} ${micros(table, call)}\n`),
  );
  await open(page, {
    "1766599100-7-1.client.bin": [encode([["1", "import", "earlier"]])],
    "1766599100-7-1.server.bin": [encode([["1", "OK"]])],
    "1766599100-7-1.times.txt": [""],
    "1766599200-9-1.client.bin": tables.map((ids) =>
      encode(ids.map((id) => [id, "call", "till", "ring", id])),
    ),
    "1766599200-9-1.server.bin": tables.map((ids) =>
      encode(ids.map((id) => [id, id === "scriptTable_44_7" ? "__EXCEPTION__:jam" : "true"])),
    ),
    "1766599200-9-1.times.txt": ["slimwire times 1\n", ...times],
  });
  await shows(page, "#status", "50,000 instructions · 1 failure");
  await shows(page, ".current", "scriptTable_44_7");
  await takeScreenshots(page, "long");
  await page.setViewportSize({ width: 1280, height: 720 });
  for (const id of ["scriptTable_70_9", "scriptTable_20_3"]) {
    await page.keyboard.press("s");
    await shows(page, "#details", id);
  }
  await shows(page, "#outline [aria-current]", "21. script table");
  const whole = await page.getAttribute("#lanes", "aria-label");
  await page.keyboard.press("+");
  assert.notEqual(await page.getAttribute("#lanes", "aria-label"), whole);
  await page.keyboard.press("-");
  await page.click("#lanes", { position: { x: 1, y: 25 } });
  await shows(page, ".current", "scriptTable_0_0");
  await page.selectOption("#runs", "1");
  await shows(page, ".row", "earlier");
  assert.equal(await page.locator(".fault").count(), 0);
});

inspect("the editor writes wire text as one types", {}, async (page) => {
  await page.click("#show-editor");
  await page.fill("#json", '[\n"😀"\n]\n"bye"\n[1,');
  assert.equal(await page.inputValue("#wire"), "000021:[000001:000002:😀:]000003:bye");
  await shows(page, "#wire-status.failed", "Message 3");
});
