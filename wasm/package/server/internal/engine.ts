import { initSync } from "#engine";
import { readFileSync } from "node:fs";

export * as core from "#engine";

initSync({ module: readFileSync(new URL("./engine.wasm", import.meta.url)) });
