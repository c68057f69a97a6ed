import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { inPage, root } from "./browser.js";

const effect = (body) =>
  `// A first line, naïvely.\nfn edit(color: vec4f, pos: vec3u) -> vec4f {\n    let x = color.r;\n    ${body}\n}`;

test("what only naga would take runs with naga's meaning", async () => {
  const bodies = [
    "return vec4f(f32(pos.x > 0u && pos.x < 2u || pos.x == 3u));",
    "return vec4f(f32(pos.x + 1u & 1u));",
    "return vec4f(f32(bitcast<u32>(bitcast<f32>(0x7f800000u)) > pos.x << 30u));",
    "if pos.x == 1u { workgroupBarrier(); return vec4f(1.0); } return color;",
  ];
  const results = await inPage(async (texts) => {
    const run = async (text) => {
      const texture = kit.editor.createTexture({ format: "r8unorm", width: 4 });
      kit.editor.edit(texture, [(await kit.editor.effect(text)).with()]);
      return [...(await kit.editor.read(texture)).data];
    };
    return Promise.all(texts.map(run));
  }, bodies.map(effect));
  assert.deepEqual(results, [
    [0, 255, 0, 255],
    [255, 0, 255, 0],
    [255, 255, 0, 0],
    [0, 255, 0, 0],
  ]);
});

test("an error of the browser's or of naga's has the user's line, each time", async () => {
  const bodies = [
    "return vec4f(smoothstep(0.5, 0.5, x));",
    "return vec4f(clamp(x, 0.5, 0.25));",
    "return vec4f(missing);",
  ];
  const places = await inPage(async (texts) => {
    const places = [];
    for (const text of [...texts, ...texts])
      places.push(await kit.editor.effect(text, "mine.wgsl").catch((error) => error.place));
    return places;
  }, bodies.map(effect));
  for (const [index, { file, line, column, reason }] of places.entries()) {
    assert.deepEqual([file, line, column], ["mine.wgsl", 4, 18]);
    assert.match(reason, [/smoothstep/, /clamp/, /missing/][index % 3]);
  }
});

test("parameters take numbers, matrices and textures", async () => {
  const text = `struct Params {
      /// Default = 1
      tint: vec3f,
      turn: mat2x2f,
    }
    var mask: texture_2d<f32>;
    fn edit(color: vec4f, pos: vec3u) -> vec4f {
      return vec4f(params.turn * params.tint.xy, textureLoad(mask, vec2u(), 0).r, 1.0);
    }`;
  const found = await inPage(async (text) => {
    const { editor, thrown } = kit;
    const [effect, texture] = [await editor.effect(text), editor.createTexture({ format: "rgba32float", width: 1 })];
    const mask = editor.upload({ format: "r32float", width: 1, data: Float32Array.of(7) });
    editor.edit(texture, [
      effect.with({
        tint: [1, 2, 0],
        turn: [
          [1, 10],
          [100, 1000],
        ],
        mask,
      }),
    ]);
    const integers = editor.createTexture({ format: "r32uint", width: 1 });
    const calls = [
      () => effect.with({ mask }),
      () => effect.with({ turn: 1 }),
      () => editor.edit(texture, [effect.with({ turn: 1, mask: integers })]),
    ];
    return [
      [...new Float32Array((await editor.read(texture)).data.buffer)],
      effect.parameters[0],
      await Promise.all(calls.map(thrown)),
    ];
  }, text);
  assert.deepEqual(found[0], [21, 2100, 7, 1]);
  assert.deepEqual(found[1], { name: "tint", type: "vec3<f32>", unit: "", default: [1, 1, 1] });
  assert.match(
    found[2].join("\n"),
    /"turn": it has no value.*\n.*"mask": it needs a texture.*\n.*"mask": the effect reads it as a vec4f/,
  );
});

test("the browser accepts the shipped effects", async () => {
  const folder = `${root}../../examples/effects`;
  const texts = readdirSync(folder).map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const outcomes = await inPage(
    (texts) => Promise.all(texts.map((text) => kit.thrown(() => kit.editor.effect(text)))),
    texts,
  );
  assert.deepEqual(new Set(outcomes), new Set(["nothing"]));
});
