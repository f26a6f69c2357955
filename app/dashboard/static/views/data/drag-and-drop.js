// A file may be dropped anywhere on the page.
import { h } from "../../core/dom.js";

let waiting = {};

/** It goes to the view's drop zone if there is one. Otherwise it waits for the view that `openUpload` shows. */
export function catchDrops(openUpload) {
  // The browser would otherwise replace the page with the file.
  addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const [file] = event.dataTransfer.files;
    if (!file) return;
    event.preventDefault();
    const zone = document.querySelector(".drop-zone");
    if (zone) return zone.take(file);
    keepWaiting({ file, dataset: document.querySelector(".joins-drops")?.joined });
    openUpload();
  });
}

/** Marks an element of a view that is about one dataset, to which a dropped file may then be added. */
export function dropsMayJoin(dataset, element) {
  element.classList.add("joins-drops");
  return Object.assign(element, { joined: dataset });
}

export const keepWaiting = (drop) => (waiting = drop);

/** As { file, dataset }, of which either may be missing. */
export function takeWaitingDrop() {
  const drop = waiting;
  waiting = {};
  return drop;
}

/** A file input, so that the keyboard and a click work as well as a drop, which `catchDrops` hands to `take`. */
export function dropZone(onFile) {
  function take(file) {
    zone.classList.remove("hovered");
    if (file) onFile(file);
    input.value = "";
  }
  const input = h("input", { type: "file", onchange: () => take(input.files[0]) });
  const zone = h(
    "label.drop-zone",
    {
      ondragover: () => zone.classList.add("hovered"),
      ondragleave: () => zone.classList.remove("hovered"),
    },
    input,
    h("strong", "Drop a file here, or choose one"),
    h("small.muted", "CSV, Excel, Parquet, JSON or a graph format, packed or not"),
  );
  return Object.assign(zone, { take });
}
