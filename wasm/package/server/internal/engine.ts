import { initSync } from "#engine";
import { runtime } from "#runtime";

export * as core from "#engine";

initSync({ module: runtime.engine });
