// The packed tarball, installed outside the checkout.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { browser, captures, consumer, root } from "./support.mjs";

const folder = consumer();
const memories = [];
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, args) {
    const instance = new Instance(...args);
    memories.push(instance.exports.memory);
    return instance;
  },
});
const {
  Decoder,
  DecoderStream,
  EncoderStream,
  SlimwireError,
  buildInstruction,
  buildReply,
  convert,
  decode,
  diagnose,
  encode,
  parseInstruction,
  parseReply,
} = await import(join(folder, "entry.js"));
const text = (bytes) => Buffer.from(bytes).toString();

test("real captures decode and encode back in Node", () => {
  for (const { path, expected } of captures) {
    const bytes = readFileSync(path);
    assert.deepEqual(decode(bytes), expected);
    assert.ok(Buffer.concat(expected.map((message) => encode(message))).equals(bytes));
  }
});

test("the codec is at most 64 KiB gzipped, and the engine 96 KiB", () => {
  for (const [name, kibibytes] of Object.entries({ codec: 64, engine: 96 })) {
    const module = readFileSync(
      new URL(`../../target/wasm-bindings/${name}.wasm`, import.meta.url),
    );
    assert.ok(gzipSync(module).length <= kibibytes * 1024, name);
  }
});

test("dialects, saved files and values that are not text", () => {
  assert.deepEqual(
    ["utf16", "codepoints", "bytes"].map((dialect) =>
      text(encode(["😀"], { dialect })).slice(15, 21),
    ),
    ["000002", "000001", "000004"],
  );
  assert.deepEqual(decode(encode([1.5, true, null, 2n, "\uD800", "\uFEFF"])), [
    ["1.5", "true", "null", "2", "\uFFFD", "\uFEFF"],
  ]);
  assert.deepEqual(decode(Buffer.from("\uFEFF[000001:000001:é:]\r\n", "utf16le")), [["é"]]);
  const cycle = [];
  cycle.push(cycle);
  for (const [bad, kind] of [
    [cycle, "TooDeep"],
    [[{}], "BadValue"],
    ["text", "BadValue"],
    [{ greeting: "x" }, "BadGreeting"],
  ]) {
    assert.throws(() => encode(bad), { kind });
  }
});

test("an error has its kind, offset and cause, and loses nothing", () => {
  const stream = "000003:bye000021:[000001:000001:😀:]";
  assert.throws(
    () => decode(stream),
    (error) => error instanceof SlimwireError && error instanceof Error,
  );
  assert.throws(() => decode(stream), {
    kind: "ItemOverrun",
    offset: 25,
    decoded: ["bye"],
    diagnosis: diagnose(stream.slice(10)),
  });
  assert.equal(diagnose(stream.slice(10)).dialect, "codepoints");
  assert.throws(() => decode(stream, { maxMessage: 5 }), { kind: "MessageTooLarge", amount: 5 });
  const decoder = new Decoder();
  decoder.push(Buffer.from("000009:[0"));
  for (const again of [() => decoder.end(), () => decoder.push(Buffer.from("0"))]) {
    assert.throws(again, { kind: "CutOff", amount: 7 });
  }
});

test("a byte at a time, in each protocol", () => {
  const cases = {
    slim: [{ noise: "x" }, { greeting: "0.5" }, ["😀", [[]], "[a]"], "bye"],
    swank: [{ text: '(:a "é" . 1)', value: { list: [{ symbol: ":a" }, "é"], tail: 1 } }],
    skillbridge: [{ text: "failure <timeout>", timeout: true }],
    prococol: [{ name: "m", fields: { k: "\n%é" } }, { noise: "x" }],
  };
  for (const [protocol, messages] of Object.entries(cases)) {
    const [decoder, bytes] = [
      new Decoder(),
      Buffer.concat(messages.map((message) => encode(message, { protocol }))),
    ];
    assert.deepEqual(
      [...[...bytes].flatMap((byte) => decoder.push(Uint8Array.of(byte))), ...decoder.end()],
      messages,
    );
    assert.equal(decoder.protocol, protocol);
  }
  assert.equal(
    text(encode({ value: cases.swank[0].value }, { protocol: "swank" })),
    '00000e(:a "é" . 1)\n',
  );
  assert.throws(() => encode({ value: { symbol: "a) (b" } }, { protocol: "swank" }), {
    kind: "TrailingText",
  });
  const warnings = [];
  decode("%MSG m\nstray\n%ENDMSG", { onWarning: (warning) => warnings.push(warning) });
  assert.deepEqual(warnings, ["at byte 7: text outside %TXT was skipped"]);
});

test("streams deliver all that came before a fault", async () => {
  const [messages, seen] = [[["a"], ["b"], "bye"], []];
  for await (const message of ReadableStream.from(messages)
    .pipeThrough(new EncoderStream())
    .pipeThrough(new DecoderStream())) {
    seen.push(message);
  }
  const broken = ReadableStream.from([
    Buffer.concat([...messages.map((message) => encode(message)), Buffer.from("?")]),
  ]).pipeThrough(new DecoderStream());
  await assert.rejects(
    async () => {
      for await (const message of broken) {
        seen.push(await new Promise((resolve) => setTimeout(resolve, 5, message)));
      }
    },
    { kind: "BadLength" },
  );
  assert.deepEqual(seen, [...messages, ...messages]);
});

test("a long stream, and many short ones, do not grow the module's memory", () => {
  const [decoder, frame] = [new Decoder(), encode([["id", "é".repeat(20_000)]])];
  const work = (rounds) => {
    for (let round = 0; round < rounds; round++) {
      assert.equal(
        [
          ...decoder.push(frame.subarray(0, 999)),
          ...decoder.push(frame.subarray(999)),
          ...decode(frame),
        ].length,
        2,
      );
      assert.throws(() => decode(frame.subarray(0, 30_000)));
    }
    return memories[0].buffer.byteLength;
  };
  assert.equal(work(10), work(1500));
});

test("instructions and replies are typed both ways", () => {
  const instruction = {
    id: "1",
    operation: "callAndAssign",
    symbol: "s",
    instance: "it",
    method: "m",
    args: ["a", ["b"]],
  };
  assert.deepEqual(buildInstruction(instruction), [
    "1",
    "callAndAssign",
    "s",
    "it",
    "m",
    "a",
    ["b"],
  ]);
  assert.deepEqual(
    parseInstruction(["1", "CALLANDASSIGN", "s", "it", "m", "a", ["b"]]),
    instruction,
  );
  assert.throws(() => parseInstruction(["1", "call"]), { kind: "BadInstruction" });
  assert.deepEqual(parseReply(["1", "/__VOID__/"]), { id: "1", answer: "void" });
  const failure = { id: "1", answer: "exception", control: "StopTest", message: "no" };
  assert.deepEqual(buildReply(failure), ["1", "__EXCEPTION__:ABORT_SLIM_TEST:message:<<no>>"]);
  assert.deepEqual(parseReply(buildReply(failure)), {
    ...failure,
    detail: "message:<<no>>",
    isMissingMethod: false,
  });
});

test("conversions are Java's", () => {
  assert.deepEqual([2, -0, 1e7, 0.0001, -Infinity, NaN].map(convert.formatFloat), [
    "2.0",
    "-0.0",
    "1.0E7",
    "1.0E-4",
    "-Infinity",
    "NaN",
  ]);
  assert.deepEqual([" 1.5f", "-Infinity", "NaN"].map(convert.parseFloat), [1.5, -Infinity, NaN]);
  assert.equal(convert.parseFloat(" -NaN "), NaN);
  for (const bad of ["0x10", "1e", "1,5", "\u00a0NaN"]) {
    assert.throws(() => convert.parseFloat(bad), { kind: "BadValue" });
  }
  assert.throws(() => convert.parseInteger("9007199254740993"), /Can't convert/);
  assert.deepEqual([convert.parseInteger(""), convert.parseFloat(" ")], [0, 0]);
  const moment = new Date(2024, 1, 28, 15, 30);
  assert.ok(convert.parseDate(moment) !== moment && convert.parseDate(moment).getHours() === 15);
  assert.equal(convert.toText([moment, 0.0001, new Set([true])]), "[28-Feb-2024, 1.0E-4, [true]]");
  assert.deepEqual(convert.parseHash({ due: moment }), new Map([["due", "28-Feb-2024"]]));
  assert.equal(convert.formatDate(convert.parseDate("1-may-0099")), "01-May-0099");
  assert.deepEqual(convert.parseHash(convert.formatHash([["<", 1]])), new Map([["<", "1"]]));
});

test("a strict TypeScript consumer compiles", () => {
  const source = `
    import { type Message, DecoderStream, SlimwireError, decode, encode, parseReply } from "slimwire";
    import { serve } from "slimwire/server";
    const messages: Message[] = decode(encode([["id", 1, null]]), { dialect: "bytes" });
    const reply = parseReply(["id", "OK"]);
    export const shown: string | undefined = reply.answer === "exception" ? reply.message : undefined;
    export const stream: ReadableStream<Message> = new ReadableStream<Uint8Array>().pipeThrough(new DecoderStream());
    export const place = (error: unknown): number => (error instanceof SlimwireError ? error.offset : messages.length);
    export const start = () => serve({ shop: { Till: class { constructor(readonly name: string) {} } } });
    // @ts-expect-error there is no such dialect
    decode("", { dialect: "latin1" });`;
  const ways = [
    { file: "use.mts", module: "nodenext", resolution: "nodenext" },
    { file: "use.cts", module: "node16", resolution: "node16" },
    { file: "use.ts", module: "commonjs", resolution: "node10" },
    { file: "use.ts", module: "esnext", resolution: "bundler" },
  ];
  for (const { file, module, resolution } of ways) {
    writeFileSync(join(folder, file), source);
    const flags = [
      "--module",
      module,
      "--moduleResolution",
      resolution,
      "--ignoreDeprecations",
      "6.0",
    ];
    execFileSync(
      join(root, "wasm/node_modules/.bin/tsc"),
      ["--strict", "--noEmit", ...flags, file],
      { cwd: folder, stdio: "inherit" },
    );
  }
});

test("Chromium decodes without a bundler and through Vite", async (t) => {
  const script = (from) =>
    `<script type="module">import { decode } from "${from}"; window.decode = decode;</script>`;
  writeFileSync(join(folder, "plain.html"), script("/node_modules/slimwire/index.js"));
  writeFileSync(join(folder, "index.html"), script("slimwire"));
  await build({ root: folder, base: "./", logLevel: "warn" });
  const server = createServer(({ url }, response) => {
    const path = captures.find(({ name }) => url === `/${name}`)?.path ?? join(folder, url);
    if (url === "/favicon.ico") {
      return response.end();
    }
    response
      .setHeader("content-type", url.endsWith(".js") ? "text/javascript" : "text/html")
      .end(readFileSync(path));
  }).listen(0, "127.0.0.1");
  after(() => server.close());
  await once(server, "listening");
  const page = await (await browser()).newPage();
  for (const address of ["plain.html", "dist/index.html"]) {
    await page.goto(`http://127.0.0.1:${server.address().port}/${address}`);
    assert.deepEqual(await page.evaluate(() => window.decode("000021:[000001:000002:😀:]")), [
      ["😀"],
    ]);
    await t.test(`real captures in ${address}`, async () => {
      for (const { name, expected } of captures) {
        const json = await page.evaluate(
          async (name) =>
            JSON.stringify(
              window.decode(new Uint8Array(await (await fetch(`/${name}`)).arrayBuffer())),
            ),
          name,
        );
        assert.deepEqual(JSON.parse(json), expected);
      }
    });
  }
});
