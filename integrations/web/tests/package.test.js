import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { inPage, root, visit } from "./browser.js";

test("the tarball installs in an empty project, where the README's snippet type-checks and runs, without growing", async (t) => {
  const folder = mkdtempSync(`${tmpdir()}/texelkit-`);
  t.after(() => rmSync(folder, { recursive: true }));
  const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8" });
  run(root, "npm", "pack", "--ignore-scripts", "--silent", "--pack-destination", folder);
  const [tarball] = readdirSync(folder);
  writeFileSync(`${folder}/package.json`, '{ "type": "module" }');
  run(folder, "npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
  writeFileSync(
    `${folder}/snippet.ts`,
    readFileSync(`${folder}/node_modules/texelkit/README.md`, "utf8").match(/```js\n(.*?)```/s)[1],
  );
  run(folder, `${root}node_modules/.bin/tsc`, "--strict", "--target", "es2022", "--module", "nodenext", "snippet.ts");
  const imports = { texelkit: "./node_modules/texelkit/dist/index.js" };
  writeFileSync(
    `${folder}/index.html`,
    `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>`,
  );

  const { page, requests, close } = await visit("/", { folder });
  const [said] = await Promise.all([
    page.waitForEvent("console"),
    page.evaluate(() => import("/snippet.js").then(() => {})),
  ]);
  assert.equal(said.text(), "188,92,0,255");
  await close();
  const loaded = requests.map((url) => folder + new URL(url).pathname).filter((path) => statSync(path).isFile());
  assert.deepEqual(
    loaded.filter((path) => /effects|files|library/.test(path.slice(folder.length))),
    [],
  );
  const size = loaded.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length, 0);
  t.diagnostic(`${size} bytes gzipped`);
  // The aim is 250 KB, which is not reached. This keeps it from getting further away.
  assert.ok(size < 335_000, `${size} bytes`);
});

test("the WGSL library needs no wasm, and Chromium takes each format's part", async () => {
  const { page, requests, close } = await visit("/blank");
  const found = await page.evaluate(async () => {
    const [{ forFormats, library }, { formats }] = [
      await import("/texelkit/wgsl.js"),
      await import("/texelkit/catalogue.js"),
    ];
    const device = await (await navigator.gpu.requestAdapter()).requestDevice();
    const use = (name) =>
      `fn use_it() { _ = tk_pack_${name}(tk_unpack_${name}(tk_pack_${name}(tk_unpack_${name}(TEXEL())))); }`;
    const texts = ["compact", "indexed"].flatMap((tables) => [
      library(tables),
      ...formats.map(
        ({ name, bytes }) =>
          `${forFormats([name, "bgra8unorm-srgb"], tables)}alias TEXEL = ${bytes > 4 ? `vec${bytes / 4}u` : "u32"}; ${use(name.toLowerCase())}`,
      ),
    ]);
    const infos = await Promise.all(texts.map((code) => device.createShaderModule({ code }).getCompilationInfo()));
    return [
      infos.flatMap(({ messages }) => messages.map(({ message }) => message)),
      forFormats(["r8unorm"]).includes("srgb"),
    ];
  });
  await close();
  assert.deepEqual(found, [[], false]);
  assert.deepEqual(
    requests.filter((url) => url.endsWith(".wasm")),
    [],
  );
});

test("files go out and come back, and a damaged one is an error", async () => {
  const found = await inPage(async () => {
    const { decode, encode } = await import("/texelkit/files.js");
    const [image, found] = [await kit.values("rgba8unorm-srgb", 33, 7), []];
    for (const [type, options] of [["png"], ["tga"], ["tif"], ["dds"], ["ktx2"], ["ktx2", { zstd: true }]]) {
      const { bytes } = await encode(image, type, options);
      const { differing } = await kit.reference.compare((await decode(new Blob([bytes]))).image, image);
      found.push(differing, (await kit.thrown(() => decode(bytes.subarray(0, 300)))).split(":")[0]);
    }
    const { bytes } = await encode(image, "ktx2", { zstd: true });
    bytes[bytes.length - 20] ^= 1;
    return [found, await kit.thrown(() => decode(bytes))];
  });
  assert.deepEqual(found[0], Array(6).fill([0, "TexelkitError"]).flat());
  assert.match(found[1], /checksum/);
});
