// usage: node build.mjs LINTER.wasm SITE. scripts/build-playground runs it from this folder.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build } from "esbuild";

import { readExamples } from "./examples.mjs";

const [linter, site] = process.argv.slice(2);

const { metafile } = await build({
  entryPoints: ["src/main.ts", "src/worker.ts", "src/style.css"],
  outdir: site,
  bundle: true,
  minify: true,
  metafile: true,
  target: "es2022",
  define: { EXAMPLES: JSON.stringify(readExamples()) },
  logLevel: "warning",
});
copyFileSync("src/index.html", join(site, "index.html"));
copyFileSync(linter, join(site, "linter.wasm"));

// The site holds code from these packages, so it carries their licences.
const bundled = new Set(Object.keys(metafile.inputs).flatMap((file) => /^node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
const linked = ["libfmt-dev", "nlohmann-json3-dev", "libtomlplusplus-dev", "wasi-libc", "libc++-19-dev-wasm32"];
const licences = [
  ["shader-clippy", "../LICENSE"],
  ...[...bundled].map((folder) => [
    folder.replace("node_modules/", ""),
    join(folder, readdirSync(folder).find((name) => /^licen[cs]e/i.test(name))),
  ]),
  ...linked.map((name) => [name, `/usr/share/doc/${name}/copyright`]),
];
writeFileSync(
  join(site, "licenses.txt"),
  licences.map(([name, file]) => `== ${name} ==\n\n${readFileSync(file, "utf8")}\n`).join(""),
);
