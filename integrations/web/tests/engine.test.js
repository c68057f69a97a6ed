import assert from "node:assert/strict";
import { test } from "node:test";
import { inPage } from "./browser.js";

test("every texture format converts to the reference's bits, both ways", async () => {
  const { faults, count } = await inPage(async () => {
    const { editor, reference, formats, bits, values } = kit;
    const [faults, stored] = [[], formats.filter(({ bytes }) => bytes !== 12)];
    for (const { name, kind } of stored) {
      const wide = { uint: "rgba32uint", sint: "rgba32sint" }[kind] ?? "rgba32float";
      const [anything, inRange] = [bits(wide, 65, 16), await values(wide, 65, 16)];
      const both = { ...anything, height: 32, data: Uint8Array.from([...anything.data, ...inRange.data]) };
      for (const [image, format] of [
        [bits(name, 65, 32), wide],
        [both, name],
      ]) {
        const target = editor.createTexture({ ...image, format });
        editor.convert(editor.upload(image), target);
        const { differing, summary } = await reference.compare(
          await editor.read(target),
          await reference.convert(image, format),
        );
        if (differing) faults.push(`${image.format} to ${format}: ${summary}`);
      }
    }
    return { faults, count: stored.length };
  });
  assert.deepEqual(faults, []);
  assert.equal(count, 51);
});

test("every texture format is edited in place on each route that it can have", async () => {
  const { faults, routes } = await inPage(async () => {
    const { editor, reference, formats, values } = kit;
    const { COPY_SRC, COPY_DST, TEXTURE_BINDING, STORAGE_BINDING, RENDER_ATTACHMENT } = GPUTextureUsage;
    const [faults, routes] = [[], {}];
    const wrapped = async (format, usage) => {
      editor.device.pushErrorScope("validation");
      const texture = editor.device.createTexture({ format, size: [65, 9], usage });
      return (await editor.device.popErrorScope()) ? [] : [editor.wrap(texture)];
    };
    for (const { name, webgpu, bytes, kind } of formats.filter(({ bytes }) => bytes !== 12)) {
      const image = await values(name, 65, 9);
      const ours = editor.upload(image);
      const textures = bytes === 4 ? [editor.createTexture({ ...image, format: "r32uint" }).reinterpret(name)] : [];
      for (const usage of ours.gpuTexture.format === webgpu
        ? [
            COPY_SRC | COPY_DST,
            TEXTURE_BINDING | COPY_DST,
            TEXTURE_BINDING | STORAGE_BINDING,
            TEXTURE_BINDING | RENDER_ATTACHMENT,
          ]
        : []) {
        // Where Chromium allows a usage that wgpu does not know of, it is refused as a missing one.
        textures.push(
          ...(await wrapped(webgpu, usage)).filter(
            ({ route }) =>
              route !== "portable" || usage & COPY_DST || ["rgba8unorm", "rgba16float", "rgba32uint"].includes(webgpu),
          ),
        );
      }
      for (const texture of textures) editor.convert(ours, texture);
      const ops = kind.endsWith("int") ? ["add=3", "swizzle=gbra"] : ["exposure=-0.5", "saturation=0.7"];
      const options = { region: { rect: [1, 2, 63, 6] } };
      const expected = await reference.convert(image, name, []).then(async (whole) => {
        const edited = await reference.convert(whole, name, ops);
        for (let y = 2; y < 8; y++)
          whole.data.set(edited.data.subarray((y * 65 + 1) * bytes, (y * 65 + 64) * bytes), (y * 65 + 1) * bytes);
        return whole;
      });
      for (const texture of [ours, ...textures]) {
        editor.edit(texture, ops, options);
        const { beyondTolerance, summary } = await reference.compare(await editor.read(texture), expected);
        if (beyondTolerance) faults.push(`${name} on ${texture.route}: ${summary}`);
        routes[texture.route] = (routes[texture.route] ?? 0) + 1;
      }
    }
    return { faults, routes };
  });
  assert.deepEqual(faults, []);
  assert.deepEqual(Object.keys(routes).sort(), ["alias", "portable", "render", "storage"]);
  assert.ok(
    routes.render >= 25 && routes.alias >= 20 && routes.storage >= 2 && routes.portable >= 100,
    JSON.stringify(routes),
  );
});

test("every operation matches the reference", async () => {
  const faults = await inPage(async () => {
    const { editor, reference, operations, values } = kit;
    const [image, picture] = [await values("rgba8unorm-srgb", 65, 63), await values("rgba16float", 9, 7)];
    const files = { "picture.png": picture, "look.cube": "LUT_1D_SIZE 2\n1 0 0\n0 1 0.5\n" };
    const stroke = { stroke: [{ x: 9, y: 9, radius: 7, color: [1, 0, 0, 1], hardness: 0.3 }], mode: "screen" };
    const [source, faults] = [editor.upload(image), []];
    for (const op of [...operations.map(({ examples }) => examples[0]), stroke, { ...stroke, stamp: picture }]) {
      const expected = await reference.convert(image, "rgb10a2unorm", [op], { files });
      const target = editor.createTexture(expected);
      editor.convert(source, target, [op], { files: { ...files, "picture.png": editor.upload(picture) } });
      const { beyondTolerance, summary } = await reference.compare(await editor.read(target), expected);
      if (beyondTolerance) faults.push(`${JSON.stringify(op).slice(0, 60)}: ${summary}`);
    }
    return faults;
  });
  assert.deepEqual(faults, []);
});

test("undo, mips and statistics", async () => {
  const found = await inPage(async () => {
    const { editor } = kit;
    const texture = editor.upload({ format: "r8unorm", width: 2, mips: "all", data: Uint8Array.of(10, 30, 0) });
    const [history, seen] = [editor.history(texture), []];
    const steps = [
      () => editor.generateMips(texture),
      () => history.edit(["invert"]),
      () => history.amend(["flip=x"]),
      () => history.undo(),
      () => history.redo(),
    ];
    for (const step of steps) {
      step();
      seen.push([...(await editor.read(texture)).data]);
    }
    const { texels, channels } = await editor.measure(texture);
    return { seen, counts: [history.undoable, history.redo(), texels, channels[0].histogram[245], channels[1]] };
  });
  assert.deepEqual(found.seen, [
    [10, 30, 20],
    [245, 225, 235],
    [225, 245, 235],
    [10, 30, 20],
    [225, 245, 235],
  ]);
  assert.deepEqual(found.counts, [1, false, 2, 1, undefined]);
});

test("a premultiplied image is filtered as one, and comes back as one", async () => {
  const found = await inPage(async () => {
    const data = Uint8Array.of(200, 0, 0, 200, 0, 0, 0, 0);
    const texture = kit.editor.upload({ format: "rgba8unorm", width: 2, data, premultiplied: true });
    const target = kit.editor.createTexture({ ...texture, width: 1 });
    kit.editor.convert(texture, target, ["resize=1x1,box"]);
    const image = await kit.editor.read(target);
    return [[...image.data], image.premultiplied];
  });
  assert.deepEqual(found, [[100, 0, 0, 100], true]);
});

test("a premultiplied picture is blended as one, from an image or from a texture", async () => {
  const found = await inPage(async () => {
    const texel = { format: "rgba8unorm", width: 1 };
    const image = { ...texel, data: Uint8Array.of(100, 0, 0, 128), premultiplied: true };
    const blended = async (picture) => {
      const black = kit.editor.upload({ ...texel, data: Uint8Array.of(0, 0, 0, 255) });
      kit.editor.edit(black, ["blend=picture"], { files: { picture } });
      return [...(await kit.editor.read(black)).data];
    };
    return [await blended(image), await blended(kit.editor.upload(image))];
  });
  assert.deepEqual(found, [
    [100, 0, 0, 255],
    [100, 0, 0, 255],
  ]);
});

test("mistakes are exceptions with our messages", async () => {
  const messages = await inPage(async () => {
    const { editor, thrown } = kit;
    const [texture, gone] = [0, 1].map(() => editor.createTexture({ format: "rgba8unorm", width: 4, height: 4 }));
    const foreign = (more) =>
      editor.wrap(
        editor.device.createTexture({
          format: "rgba8unorm",
          size: [4, 4],
          usage: GPUTextureUsage.RENDER_ATTACHMENT,
          ...more,
        }),
      );
    gone.destroy();
    const calls = [
      () => editor.edit(texture, ["exposur=1"]),
      () => editor.edit(texture, "invert"),
      () => editor.edit(texture, ["invert"], { regoin: {} }),
      () => editor.edit(texture, ["invert"], { region: { rect: [0, 0, 5, -1] } }),
      () => editor.edit(texture, ["blend=logo.png"]),
      () => editor.edit(texture.gpuTexture, []),
      () => editor.read(gone),
      () => editor.createTexture({ format: "rgba8unrom", width: 1 }),
      () => editor.write(texture, { format: "rgba8unorm", width: 4, height: 4, data: new Uint8Array(3) }),
      () => editor.edit(foreign({}), ["invert"]),
      () => foreign({ sampleCount: 4 }),
      () => editor.createTexture({ format: "rgba8unorm", width: 4, mipLevelCount: 3 }),
      () => editor.edit(texture, ["invert"], { region: 5 }),
      () => {
        const data = new Uint8Array(64);
        data.buffer.transfer();
        editor.write(texture, { ...texture, data });
      },
    ];
    return Promise.all(calls.map(thrown));
  });
  const expected = [
    /did you mean exposure/,
    /must be an array/,
    /unknown option "regoin"/,
    /`rect` must be 4 whole numbers/,
    /no picture named "logo.png"/,
    /`wrap`/,
    /destroyed/,
    /did you mean R8G8B8A8_UNORM/,
    /64/,
    /needs the usage .* to be read/,
    /4 samples/,
    /unknown option "mipLevelCount"/,
    /expected an object/,
    /transferred/,
  ];
  for (const [index, message] of messages.entries()) {
    assert.match(message, /^TexelkitError: /);
    assert.match(message, expected[index]);
  }
});

test("in compatibility mode a cube array is edited, and has no view", async () => {
  const before = () => {
    const request = navigator.gpu.requestAdapter.bind(navigator.gpu);
    navigator.gpu.requestAdapter = (options) => request({ ...options, featureLevel: "compatibility" });
    // Asking for its features would make it a core device.
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = function () {
      return requestDevice.call(this);
    };
  };
  const work = async () => {
    const { editor, thrown } = kit;
    const cubes = editor.createTexture({ format: "r8unorm", width: 1, dimension: "cube", layers: 12 });
    editor.edit(cubes, ["invert"]);
    return [
      editor.device.features.has("core-features-and-limits"),
      (await editor.read(cubes)).data[11],
      await thrown(() => cubes.view()),
    ];
  };
  assert.deepEqual(await inPage(work), [true, 255, "nothing"]);
  const [isCore, texel, message] = await inPage(work, undefined, { before });
  assert.deepEqual([isCore, texel], [false, 255]);
  assert.match(message, /compatibility mode has no cube arrays/);
});
