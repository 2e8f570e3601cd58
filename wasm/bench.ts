// Decoding from a frame's bytes into JavaScript arrays, beside the parser of slimjs. `cargo xtask
// bench` runs it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Slimwire from "slimwire";

const [packageFolder = "", modules = "", folder = "", ...workloads] = process.argv.slice(2);
const ROUNDS = 15;

function peerParser(): { parse(payload: string): unknown[] } {
  const load = createRequire(`${modules}/`);
  // Its logger opens a UDP socket as it loads, and the parser never uses it.
  load.cache[load.resolve("slimjs/src/utils/LOG.js")] = {
    exports: {},
    loaded: true,
  } as NodeJS.Module;
  return new (load("slimjs/src/tcp/SlimParser.js") as new () => ReturnType<typeof peerParser>)();
}

function secondsEach(work: () => unknown): number {
  const start = performance.now();
  let runs = 0;
  for (; performance.now() - start < 60; runs++) {
    work();
  }
  return (performance.now() - start) / 1000 / runs;
}

const count = (item: unknown): number =>
  Array.isArray(item) ? item.reduce((sum: number, inner) => sum + count(inner), 1) : 1;

void (import(`${packageFolder}/node/index.js`) as Promise<typeof Slimwire>).then(({ decode }) => {
  const parser = peerParser();
  for (const workload of workloads) {
    const frame = readFileSync(`${folder}/${workload}.slim`);
    const rivals = Object.entries({
      "slimwire (npm)": (): unknown => decode(frame)[0],
      slimjs: (): unknown => parser.parse(frame.toString("utf8", frame.indexOf(":") + 1)),
    }).map(([name, work]) => ({ name, work, times: [] as number[] }));
    if (new Set(rivals.map(({ work }) => count(work()))).size !== 1) {
      throw new Error(`${workload}: the decoders disagree`);
    }
    for (let round = -5; round < ROUNDS; round++) {
      for (const { work, times } of rivals) {
        times[Math.max(round, 0)] = secondsEach(work);
      }
    }
    for (const { name, times } of rivals) {
      console.log(
        [
          workload,
          "decode to arrays",
          name,
          1 / (times.sort((a, b) => a - b)[ROUNDS >> 1] ?? 0),
        ].join("\t"),
      );
    }
  }
});
