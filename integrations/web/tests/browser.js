import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import sirv from "sirv";

export const root = fileURLToPath(new URL("..", import.meta.url));

const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"]).toString().trim();
const browser = await chromium.launch({
  executablePath,
  args: [
    "--enable-unsafe-webgpu",
    "--use-webgpu-adapter=swiftshader",
    // So that a canvas can show what WebGPU draws.
    "--enable-features=Vulkan",
    "--use-vulkan=swiftshader",
    "--use-angle=swiftshader",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
});
after(() => browser.close());

/** Opens a path of a folder. `close` fails if the console had an error or a warning, or a request left the folder. */
export async function visit(path, { folder = `${root}site`, before, viewport = { width: 1280, height: 800 } } = {}) {
  const files = sirv(folder, { dev: true });
  const blank = '<!doctype html><link rel="icon" href="data:,">';
  const server = createServer((request, response) =>
    request.url === "/blank" ? response.setHeader("content-type", "text/html").end(blank) : files(request, response),
  );
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  const [page, complaints, requests] = [await browser.newPage({ viewport }), [], []];
  page.setDefaultTimeout(60_000);
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(String(error)));
  page.on("request", (request) => requests.push(request.url()));
  if (before) await page.addInitScript(before);
  await page.goto(origin + path);
  const close = async () => {
    await page.close();
    server.close();
    assert.deepEqual(complaints, []);
    assert.deepEqual(
      requests.filter((url) => !url.replace("blob:", "").startsWith(origin)),
      [],
    );
  };
  return { page, requests, close };
}

/** Runs a function in a new page, with the package, an open editor and a few helpers. */
export async function inPage(work, argument, options) {
  const { page, close } = await visit("/blank", options);
  await page.evaluate(async () => {
    const [texelkit, reference] = [await import("/texelkit/index.js"), await import("/texelkit/reference.js")];
    let seed = 1;
    const random = () => {
      seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
      return seed / 2 ** 32;
    };
    const bits = (format, width, height) => {
      const length = width * height * texelkit.formatInfo(format).bytes;
      return { format, width, height, data: Uint8Array.from({ length }, () => random() * 256) };
    };
    const values = (format, width, height) => {
      const data = Float32Array.from({ length: width * height * 4 }, () => 0.05 + 0.95 * random());
      const isInteger = texelkit.formatInfo(format).kind.endsWith("int");
      return isInteger
        ? bits(format, width, height)
        : reference.convert({ format: "rgba32float", width, height, data }, format);
    };
    const thrown = (call) =>
      Promise.resolve()
        .then(call)
        .then(
          () => "nothing",
          (error) => `${error.name}: ${error.message}`,
        );
    globalThis.kit = { ...texelkit, reference, editor: await texelkit.open(), bits, values, thrown };
  });
  const result = await page.evaluate(work, argument);
  await page.evaluate(() => kit.editor.device.queue.onSubmittedWorkDone());
  await close();
  return result;
}
