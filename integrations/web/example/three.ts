import { open, type Texture } from "texelkit";
import * as THREE from "three/webgpu";

/** Where three.js keeps the `GPUTexture` of each of its textures. Its types leave this out. */
interface Backend {
  get(texture: THREE.Texture): { texture: GPUTexture };
}

function knotScene(): { scene: THREE.Scene; knot: THREE.Mesh } {
  const material = new THREE.MeshStandardMaterial({ color: 0xff7a30, roughness: 0.35 });
  const knot = new THREE.Mesh(new THREE.TorusKnotGeometry(1, 0.34, 160, 24), material);
  const sun = new THREE.DirectionalLight(0xffffff, 2.5);
  sun.position.set(2, 3, 4);
  const scene = new THREE.Scene().add(knot, sun, new THREE.HemisphereLight(0xbcd4ff, 0x302018, 1));
  scene.background = new THREE.Color(0x1c2a44);
  return { scene, knot };
}

async function run(canvas: HTMLCanvasElement): Promise<void> {
  const { width, height } = canvas;
  const editor = await open();
  const renderer = await new THREE.WebGPURenderer({ canvas, device: editor.device }).init();
  const { scene, knot } = knotScene();
  const camera = new THREE.PerspectiveCamera(40, width / height).translateZ(6);
  const target = new THREE.RenderTarget(width, height, { colorSpace: THREE.SRGBColorSpace });
  const screen = new THREE.QuadMesh(new THREE.MeshBasicNodeMaterial({ map: target.texture }));
  let frame: Texture | undefined;

  renderer.setAnimationLoop((milliseconds: number) => {
    knot.rotation.set(milliseconds / 5000, milliseconds / 3000, 0);
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);

    // three.js makes the texture when it first draws to it, and again if the target is resized.
    const { texture } = (renderer.backend as unknown as Backend).get(target.texture);
    if (frame?.gpuTexture !== texture) frame = editor.wrap(texture);
    editor.edit(frame, ["hue=150", "sharpen=1.5,2", "exposure=0.3"], {
      region: { rect: [width / 2, 0, width / 2, height] },
    });

    renderer.setRenderTarget(null);
    screen.render(renderer);
    document.body.dataset.route = frame.route;
  });
}

const canvas: HTMLCanvasElement | null = document.querySelector("canvas");
if (canvas) await run(canvas).catch((error: unknown) => canvas.replaceWith(String(error)));
