// Sending a file and waiting until it has been read, with progress and a way out.
import { path } from "../../core/address.js";
import { get, send, sendFile } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { bytes } from "../../core/format.js";
import { isAbortError } from "../../core/view-lifetime.js";
import { panel, progressBar } from "../../widgets/page.js";
import { problemInWords } from "./reading-fields.js";

/** Where the steps of an upload take each other's place. */
export const newStage = () => h("div.stack", { tabindex: -1 });

/** The outcome as { upload, refusal }, or null if the user cancels. The keyboard then goes on from the stage. */
export async function uploadFile(stage, address, query, file) {
  try {
    const upload = await transfer(stage, address, query, file);
    return upload && { upload, refusal: upload.error && problemInWords(upload.error) };
  } catch (error) {
    return isAbortError(error) ? null : { refusal: error.message };
  } finally {
    stage.focus({ preventScroll: true });
  }
}

async function transfer(stage, address, query, file) {
  const [stop, bar, isPart] = [new AbortController(), h("div.region"), address !== "datasets"];
  const cancel = h("button", { type: "button", onclick: () => stop.abort() }, "Cancel");
  const report = (progress) => fill(bar, progressBar(progress));
  fill(
    stage,
    panel({ title: file.name, about: bytes(file.size), actions: cancel }, report({ fraction: 0, phase: "uploading" })),
  );

  let upload;
  try {
    upload = await sendFile(address, query, file, (fraction) => report({ fraction, phase: "uploading" }), stop.signal);
  } catch (error) {
    if (stop.signal.aborted) return null;
    throw error;
  }
  const location = isPart ? path`datasets/${upload.dataset}/parts/${upload.id}` : path`datasets/${upload.id}`;
  cancel.hidden = isPart && !upload.dry_run; // A part that has arrived cannot be withdrawn.
  const isCancelled = () => stop.signal.aborted && !cancel.hidden;
  while (upload.status === "ingesting" && !isCancelled()) {
    report(upload.progress);
    upload = await get(location, { wait: 0.5 });
  }
  if (!isCancelled()) return upload;
  return isPart ? null : send("DELETE", location);
}
