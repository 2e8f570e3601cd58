// Bundles the package, the inspector, the demo server and the benchmark. `cargo xtask dist` runs it
// in this folder.
import { type BuildOptions, type Plugin, build } from "esbuild";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";

const [packageFolder = "", dist = "", version = ""] = process.argv.slice(2);
const bindings = resolve("../target/wasm-bindings");
const read = (file: string): string => readFileSync(file, "utf8");

/** The inspector has a codec of its own, with the model of a conversation in it. */
function options(platform: "browser" | "node", codec = "codec"): BuildOptions {
  const paths = {
    "#codec": [`${bindings}/${codec}.js`],
    "#inspector": [`${bindings}/inspector.js`],
    "#engine": [`${bindings}/engine.js`],
    "#binary": [`${bindings}/${codec}.wasm`],
    "#swank": [`${bindings}/swank.js`],
    "#swank-binary": [`${bindings}/swank.wasm`],
    "#engine-binary": [`${bindings}/engine.wasm`],
    "#runtime": [
      resolve(
        platform === "node"
          ? "package/server/internal/node-runtime.ts"
          : "package/browser/internal/runtime.ts",
      ),
    ],
    "#values": [resolve("package/internal/values.ts")],
    "#platform": [resolve(`package/internal/${platform}.ts`)],
  };
  const tsconfigRaw = { compilerOptions: { paths, verbatimModuleSyntax: true } };
  return {
    bundle: true,
    format: "esm",
    target: "es2022",
    platform,
    tsconfigRaw,
    loader: { ".wasm": "binary" },
    logLevel: "warning",
  };
}

/** A user may bundle the package into an ES module, where there is no `require`. */
const builtinsWithoutRequire: Plugin = {
  name: "built-in modules without require",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path, namespace }) =>
      namespace === "builtin" ? { path, external: true } : { path, namespace: "builtin" },
    );
    bundler.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule?.("${path}") ?? require("${path}");`,
    }));
  },
};

/** Most runs never need the parser, and Node would take time to scan it in the bundle. */
const parserInItsOwnFile: Plugin = {
  name: "acorn in its own file",
  setup(bundler) {
    bundler.onResolve({ filter: /^acorn$/ }, () => ({ path: "./acorn.cjs", external: true }));
  },
};

/**
 * All our code is in one CommonJS file, which the entry points of both kinds only re-export. So a
 * converter that a `require`d fixture registers is known to a server that was `import`ed.
 */
async function buildForNode(): Promise<void> {
  const contents = `export * as index from "./package/index.ts";
    export * as server from "./package/server/index.ts";
    export { main } from "./package/server/internal/command.ts";`;
  const folder = `${packageFolder}/node`;
  await build({
    ...options("node"),
    format: "cjs",
    stdin: { contents, resolveDir: "." },
    banner: { js: `"use strict";` },
    plugins: [builtinsWithoutRequire, parserInItsOwnFile],
    outfile: `${folder}/bundle.cjs`,
  });
  cpSync("node_modules/acorn/dist/acorn.js", `${folder}/acorn.cjs`);
  // Node scans a CommonJS file that is imported for its exports, which takes long for the bundle.
  writeFileSync(
    `${folder}/all.cjs`,
    `const all = require("./bundle.cjs");\nmodule.exports = all;\n`,
  );
  const all = createRequire(`${folder}/`)("./all.cjs") as Record<string, object>;
  const start = `import all from "./all.cjs";\n`;
  for (const entry of ["index", "server"]) {
    const names = Object.keys(all[entry] ?? {}).join(", ");
    writeFileSync(`${folder}/${entry}.js`, `${start}export const { ${names} } = all.${entry};\n`);
    writeFileSync(`${folder}/${entry}.cjs`, `module.exports = require("./all.cjs").${entry};\n`);
  }
  const command = `#!/usr/bin/env node\n${start}await all.main();\n`;
  writeFileSync(`${folder}/command.js`, command, { mode: 0o755 });
  cpSync("node_modules/json5/LICENSE.md", `${folder}/LICENSE-json5.md`);
  cpSync("node_modules/acorn/LICENSE", `${packageFolder}/LICENSE-acorn`);
}

/** The modules that hold the codec or state, such as converters. A page must have each only once. */
const SHARED = ["convert", "encode", "errors", "messages", "internal/forms", "internal/values"];

/**
 * Imports those modules from `index.js`. So that stays one file, which is all that a user of the
 * codec needs.
 */
const fromIndex: Plugin = {
  name: "from index.js",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/index\.js$/, namespace: "shared" }, ({ path }) => ({
      path,
      external: true,
    }));
    bundler.onResolve({ filter: /^shared$/ }, ({ path }) => ({ path, namespace: "shared" }));
    bundler.onLoad({ filter: /./, namespace: "shared" }, () => ({
      contents: `export { _shared } from "./index.js";`,
    }));
    bundler.onResolve({ filter: /^(\.\.\/|#values)/ }, ({ path, resolveDir }) => {
      const file = path === "#values" ? "package/internal/values.js" : resolve(resolveDir, path);
      const index = SHARED.indexOf(relative("package", file).replaceAll("\\", "/").slice(0, -3));
      return index < 0 ? undefined : { path: String(index), namespace: "part" };
    });
    bundler.onLoad({ filter: /./, namespace: "part" }, ({ path }) => ({
      contents: `module.exports = require("shared")._shared[${path}];`,
    }));
  },
};

async function buildForBrowsers(): Promise<void> {
  const imports = SHARED.map(
    (name, index) => `import * as shared${index} from "./package/${name}.ts";`,
  );
  const contents = `export * from "./package/index.ts";${imports.join("")}
    export const _shared = [${SHARED.map((_, index) => `shared${index}`).join()}];`;
  await build({
    ...options("browser"),
    stdin: { contents, resolveDir: "." },
    outfile: `${packageFolder}/index.js`,
  });
  await build({
    ...options("browser"),
    entryPoints: ["package/browser/index.ts"],
    plugins: [fromIndex],
    outfile: `${packageFolder}/browser.js`,
  });
}

/** One file serves Node and browsers, since it takes the codec from the package by name. */
async function buildSwankClient(): Promise<void> {
  const byName: Plugin = {
    name: "the codec by name",
    setup(bundler) {
      bundler.onResolve({ filter: /\/(decode|encode|errors)\.js$/ }, () => ({
        path: "slimwire",
        external: true,
      }));
    },
  };
  await build({
    ...options("browser"),
    entryPoints: ["package/swank.ts"],
    plugins: [byName],
    outfile: `${packageFolder}/swank.js`,
  });
}

await buildForBrowsers();
await buildSwankClient();
for (const module of ["codec.wasm", "engine.wasm"]) {
  console.log(
    `${module}: ${gzipSync(readFileSync(`${bindings}/${module}`), { level: 9 }).length} bytes gzipped`,
  );
}
await buildForNode();
for (const file of ["package/README.md", "../LICENSE-MIT", "../LICENSE-APACHE"]) {
  cpSync(file, `${packageFolder}/${file.split("/").at(-1)}`);
}
for (const internal of ["internal", "server/internal", "browser/internal"]) {
  rmSync(`${packageFolder}/types/${internal}`, { recursive: true, force: true });
}
// The same declarations, in a folder where TypeScript takes them for CommonJS.
cpSync(`${packageFolder}/types`, `${packageFolder}/types-commonjs`, { recursive: true });
writeFileSync(`${packageFolder}/types-commonjs/package.json`, `{ "type": "commonjs" }\n`);
writeFileSync(
  `${packageFolder}/package.json`,
  JSON.stringify({ ...(JSON.parse(read("package/package.json")) as object), version }, null, 2),
);

const page = await build({
  ...options("browser", "inspector"),
  entryPoints: ["inspector/main.ts"],
  minify: true,
  write: false,
});
const [script, style] = [page.outputFiles[0]?.text ?? "", read("inspector/style.css")];
const hash = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const parts: Record<string, string> = {
  POLICY: `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; style-src ${hash(style)}; img-src data:`,
  STYLE: style,
  SCRIPT: script,
};
mkdirSync(`${dist}/inspector`, { recursive: true });
writeFileSync(
  `${dist}/inspector/index.html`,
  read("inspector/index.html").replace(
    /@(POLICY|STYLE|SCRIPT)@/g,
    (_, name: string) => parts[name] ?? "",
  ),
);

rmSync(`${dist}/demo/node.d`, { recursive: true, force: true });
cpSync(packageFolder, `${dist}/demo/node.d/node_modules/slimwire`, { recursive: true });
await build({
  entryPoints: ["demo/demo.ts"],
  bundle: true,
  platform: "node",
  packages: "external",
  tsconfigRaw: {},
  format: "esm",
  target: "es2022",
  outfile: `${dist}/demo/node.d/demo.mjs`,
});
await build({
  entryPoints: ["bench.ts"],
  format: "cjs",
  target: "es2022",
  outfile: `${bindings}/bench.cjs`,
});

// The example application and the demo fixtures, for a browser.
const alias = {
  "slimwire/server": `${packageFolder}/browser.js`,
  "slimwire/browser": `${packageFolder}/browser.js`,
  slimwire: `${packageFolder}/index.js`,
};
await build({
  alias,
  tsconfigRaw: {},
  entryPoints: ["../examples/browser/app.ts", "demo/tab.ts"],
  entryNames: "[name]",
  bundle: true,
  format: "esm",
  outdir: `${dist}/demo/browser`,
});
cpSync("../examples/browser/index.html", `${dist}/demo/browser/index.html`);
