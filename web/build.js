// Usage: node web/build.js FOLDER
// Writes everything that server/pages.c serves into FOLDER, each file with a gzipped twin.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { argv } from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PAGES = {
  playground: "cloche: run C, and see every step",
  tutorial: "cloche tutorial",
  reference: "cloche API reference",
};
const LANGUAGE_OF_EXTENSION = new Map([
  [".mc", "minic"],
  [".casm", "asm"],
  [".carp", "carp"],
  [".byc", "minivm"],
]);

/** @type {Map<string, string | Uint8Array>} */
const files = new Map();
/** @type {Set<string>} */
const packages = new Set();

/** @param {string} path */
function read(path) {
  return readFileSync(join(ROOT, path));
}

/** @param {import("esbuild").BuildOptions} options */
async function bundle(options) {
  const { outputFiles, metafile } = await build({
    ...options,
    absWorkingDir: ROOT,
    outdir: "unwritten",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    target: "es2022",
    loader: { ".woff2": "file" },
    assetNames: "[name]",
    logLevel: "warning",
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
    if (folder) packages.add(folder);
  }
  return outputFiles;
}

/** @param {Buffer} bytes */
function miniVmText(bytes) {
  const instructions = bytes.toString("hex").match(/01..|../g) ?? [];
  const lines = instructions.map((hex) =>
    hex.length > 2
      ? `01 ${hex.slice(2)}   ; push ${parseInt(hex.slice(2), 16)}`
      : `${hex}      ; ${hex === "02" ? "add" : "print"}`,
  );
  return `${lines.join("\n")}\n`;
}

/** @param {{ file: string }} entry */
function example({ file, ...fields }) {
  const language = LANGUAGE_OF_EXTENSION.get(extname(file)) ?? "c";
  const source = language === "minivm" ? miniVmText(read(file)) : read(file).toString();
  return { name: basename(file, ".c").replaceAll(/[._]/g, "-"), language, source, ...fields };
}

async function addScriptsAndStyles() {
  const [components] = await bundle({ entryPoints: ["web/styles/components.css"] });
  /** @type {unknown} */
  const menu = JSON.parse(read("web/examples/menu.json").toString());
  const define = {
    COMPONENT_STYLES: JSON.stringify(components?.text),
    EXAMPLES: JSON.stringify(/** @type {{ file: string }[]} */ (menu).map(example)),
  };
  const names = Object.keys(PAGES);
  const outputs = [
    ...(await bundle({
      entryPoints: [...names, "embed"].map((name) => `web/src/pages/${name}.ts`),
      define,
    })),
    ...(await bundle({ entryPoints: names.map((name) => `web/styles/pages/${name}.css`) })),
  ];
  for (const { path, contents } of outputs) files.set(`assets/${basename(path)}`, contents);
  files.set(
    "assets/swagger-ui-bundle.js",
    read("node_modules/swagger-ui-dist/swagger-ui-bundle.js"),
  );
}

function addPages() {
  for (const [name, title] of Object.entries(PAGES)) {
    const page = read("web/static/layout.html")
      .toString()
      .replaceAll("{name}", name)
      .replace("{title}", title)
      .replace(`data-page="${name}"`, 'aria-current="page"')
      .replace("{content}", read(`web/static/${name}.html`).toString());
    files.set(`${name}.html`, page);
  }
  files.set("assets/icon.svg", read("web/static/icon.svg"));
  for (const name of readdirSync(join(ROOT, "web/lessons")))
    files.set(`lessons/${name}`, read(`web/lessons/${name}`));
}

function addLicences() {
  const notices = [...packages].sort().flatMap((folder) =>
    readdirSync(join(ROOT, folder))
      .filter((name) => /^(LICENSE|NOTICE|swagger-ui-bundle.js.LICENSE)/.test(name))
      .map(
        (name) =>
          `==== ${folder.replace(/.*node_modules\//, "")}: ${name}\n\n${read(join(folder, name)).toString()}`,
      ),
  );
  files.set("assets/licenses.txt", notices.join("\n"));
}

/** @param {string} folder */
function writeAll(folder) {
  rmSync(folder, { recursive: true, force: true });
  for (const part of ["assets", "lessons"]) mkdirSync(join(folder, part), { recursive: true });
  const hash = createHash("sha256");
  for (const [name, contents] of files) {
    hash.update(name).update(contents);
    writeFileSync(join(folder, name), contents);
    if (/\.(js|css|html|txt)$/.test(name))
      writeFileSync(join(folder, `${name}.gz`), gzipSync(contents));
  }
  writeFileSync(join(folder, "etag"), `W/"${hash.digest("hex").slice(0, 16)}"`);
}

if (argv[2] === undefined) throw new Error("usage: node web/build.js FOLDER");
await addScriptsAndStyles();
addPages();
addLicences();
writeAll(resolve(argv[2]));
