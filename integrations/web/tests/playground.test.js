import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inPage, visit } from "./browser.js";

const idle = (page) => page.waitForSelector("body[aria-busy=false]", { state: "attached" });

async function click(page, name) {
  await page.getByRole("button", { name, exact: true }).click();
  await idle(page);
}

async function saved(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), click(page, "Save")]);
  return [...readFileSync(await download.path())];
}

/** What the screen shows at shares of an element's width, half way down. */
async function shown(page, selector, shares) {
  const shot = [...(await page.locator(selector).screenshot())];
  return inPage(
    async ([shot, shares]) => {
      const { data, width, height } = (await (await import("/texelkit/files.js")).decode(Uint8Array.from(shot))).image;
      return shares.map((share) => [
        ...data.subarray(4 * ((height >> 1) * width + Math.floor(share * width))).subarray(0, 3),
      ]);
    },
    [shot, shares],
  );
}

test("open, edit, paint, undo and save", async () => {
  const file = await inPage(async () => {
    const image = { format: "rgba8unorm-srgb", width: 64, height: 40, data: new Uint32Array(64 * 40).fill(0xff0080ff) };
    return [...(await (await import("/texelkit/files.js")).encode(image, "dds")).bytes];
  });
  const { page, close } = await visit("/");
  await idle(page);
  const name = "<img src=x onerror=alert(1)>.dds";
  await page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer: Buffer.from(file) });
  await idle(page);
  assert.ok((await page.textContent("#status")).startsWith(`${name} · 64×40`));

  await page.selectOption("#format", "B8G8R8A8_UNORM_SRGB");
  await page.selectOption("#type", "dds");
  await click(page, "Add");
  await page.getByRole("spinbutton", { name: "stops" }).fill("-1");
  await page.keyboard.press("Tab");
  await idle(page);
  assert.equal(await page.textContent("#where"), "32, 20: 0xffbc5c00");
  assert.deepEqual(await shown(page, "#stage", [0.1, 0.9]), [
    [255, 128, 0],
    [188, 92, 0],
  ]);
  const texel = (bytes, x, y) =>
    bytes
      .slice(-64 * 40 * 4)
      .slice(4 * (64 * y + x))
      .slice(0, 4);
  const edited = await saved(page);
  assert.deepEqual(
    edited.slice(-64 * 40 * 4),
    Array(64 * 40)
      .fill([0, 92, 188, 255])
      .flat(),
  );

  await page.getByRole("switch", { name: "Brush" }).check();
  await page.fill("#ink", "#0000ff");
  for (const [label, value] of [
    ["radius", "4"],
    ["flow", "1"],
  ])
    await page.fill(`#${label}-number`, value);
  const { x, y, width, height } = await page.locator("#stage").boundingBox();
  await page.mouse.move(x + width / 4, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + (3 * width) / 4, y + height / 2, { steps: 5 });
  await page.mouse.up();
  const painted = await saved(page);
  assert.deepEqual(
    [texel(painted, 20, 20), texel(painted, 44, 20), texel(painted, 32, 5)],
    [
      [188, 0, 0, 255],
      [188, 0, 0, 255],
      [0, 92, 188, 255],
    ],
  );

  await click(page, "Undo");
  assert.deepEqual(await saved(page), edited);
  await page.focus("#stage");
  for (const key of ["Control+Shift+Z", "Shift+ArrowUp", "Space"]) await page.keyboard.press(key);
  const typed = await saved(page);
  assert.deepEqual(
    [texel(typed, 20, 20), texel(typed, 47, 10)],
    [
      [188, 0, 0, 255],
      [188, 0, 0, 255],
    ],
  );
  await close();
});

test("an effect's parameters become controls, and its errors show at their line", async () => {
  const { page, close } = await visit("/");
  await idle(page);
  await page.selectOption("#kind", "effect");
  await click(page, "Add");
  const effect = (body) =>
    `struct Params {\n  /// Default = 0.5\n  green: f32 }\nfn edit(color: vec4f, pos: vec3u) -> vec4f {\n  return ${body};\n}`;
  await page.fill("textarea", effect("vec4f(clamp(color.r, 1.0, 0.0))"));
  assert.equal(await page.textContent(".gutter .wrong"), "5");
  await page.getByText(/^Line 5, column 16: .*clamp/).waitFor();
  await page.fill("textarea", effect("vec4f(0.0, params.green, 1.0, 1.0)"));
  await page.getByRole("slider", { name: "green" }).press("End");
  await idle(page);
  assert.match(await page.textContent("#where"), /0xffffff00$/);
  await close();
});

test("a bad file or operation is said plainly, and the picture stays", async () => {
  const { page, close } = await visit("/");
  await idle(page);
  const before = await page.textContent("#where");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["DDS "], "<b>cut</b>.dds"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  await page.getByText(/^Could not open <b>cut<\/b>.dds: .*cut short/).waitFor();
  await page.selectOption("#kind", "typed");
  await click(page, "Add");
  await page.getByRole("textbox", { name: "An operation" }).fill("invret");
  await page.keyboard.press("Enter");
  await page.getByText("did you mean invert?").waitFor();
  await idle(page);
  assert.equal(await page.textContent("#where"), before);
  await close();
});

test("with no WebGPU it says so", async () => {
  const { page, close } = await visit("/", { before: () => delete Navigator.prototype.gpu });
  await idle(page);
  assert.match(await page.textContent("#problem"), /this browser has no WebGPU/);
  await close();
});

test("three.js shares the device, and its render target is edited", async () => {
  const { page, close } = await visit("/three.html");
  await page.waitForSelector("body[data-route]");
  await page.evaluate(() => {
    window.requestAnimationFrame = () => 0;
  });
  const [left, right] = await shown(page, "canvas", [0.02, 0.98]);
  await close();
  assert.deepEqual(left, [0x1c, 0x2a, 0x44]);
  assert.ok(right[0] > 0x44 && right[2] < 0x30, `the blue should have turned to red, and is ${right}`);
});
