import { type DxgiName, type Editor, open } from "texelkit";
import type { FileType } from "texelkit/files";
import { byId, messageOf } from "./dom.js";
import { Page, showProblem } from "./page.js";

function chosen(id: string): string {
  return byId<HTMLSelectElement>(id).value;
}

function start(editor: Editor): void {
  const [page, picker] = [new Page(editor), byId<HTMLInputElement>("file")];
  const openSample = (name: string, kinds: readonly string[]): void =>
    page.open(name, async () => (await fetch(`samples/${name}`)).blob(), kinds);
  const openFile = (file: File | undefined): void => file && page.open(file.name, async () => file);

  byId("load").onclick = () =>
    openSample(chosen("sample"), chosen("sample").endsWith(".exr") ? ["exposure", "tonemap=aces"] : []);
  byId("open").onclick = () => picker.click();
  picker.onchange = () => {
    openFile(picker.files?.[0]);
    picker.value = "";
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    openFile(event.dataTransfer?.files[0]);
  };
  byId("format").onchange = () => page.store(chosen("format") as DxgiName);
  byId("add").onclick = () => page.add(chosen("kind"));
  byId("save").onclick = () => page.save(chosen("type") as FileType);
  byId("undo").onclick = () => page.move(-1);
  byId("redo").onclick = () => page.move(1);
  document.onkeydown = (event) => {
    const key = event.key.toLowerCase();
    const isTyping = event.target instanceof Element && event.target.matches("textarea, [type=text], [type=number]");
    if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    page.move(key === "y" || event.shiftKey ? 1 : -1);
  };
  editor.device.lost.then(({ message }) => showProblem(`The GPU was lost, so reload the page. ${message}`));

  byId("open").closest("fieldset")?.removeAttribute("disabled");
  openSample("scene.png", ["hue", "saturation"]);
}

open().then(start, (error: unknown) => {
  showProblem(
    `The playground edits on your GPU, and cannot start: ${messageOf(error)}. Try a browser that has WebGPU turned on.`,
  );
  document.body.ariaBusy = "false";
});
