// Uploading a new dataset, and correcting how its file was read.
import { go, path, updateQuery, to } from "../../core/address.js";
import { send } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { bytes } from "../../core/format.js";
import { field, form, quietButton, segments, submitButton } from "../../widgets/controls.js";
import { linkButton, pageHeader, panel } from "../../widgets/page.js";
import { notice, warnings } from "../../widgets/states.js";
import { needsWriteKey } from "../../widgets/write-access.js";
import { datasetFigures, nextSteps } from "./dataset.js";
import { dropZone, keepWaiting, takeWaitingDrop } from "./drag-and-drop.js";
import { firstLines } from "./first-lines.js";
import { rowsPreview } from "./preview.js";
import {
  fileOptionsOf,
  KINDS,
  NEEDS,
  OUTDATED,
  problemInWords,
  readingFields,
  warningInWords,
} from "./reading-fields.js";
import { uploadFile, newStage } from "./upload.js";

// Should this fail, the dataset only stays in the list, where it can be deleted.
const remove = (dataset) => send("DELETE", path`datasets/${dataset.id}`).catch(() => {});
const discard = async (dataset) => dataset?.status === "ready" && remove(dataset);

const readAs = ({ kind, directed, bipartite }) =>
  kind === "graph" ? `${directed ? "a directed" : "an undirected"}${bipartite ? ", bipartite" : ""} graph` : kind;

function joining(file, { id, name, kind }) {
  function addAs(text, route) {
    function onclick() {
      keepWaiting({ file });
      go(to`data/${id}/${route}`);
    }
    return h("button", { type: "button", onclick }, text);
  }
  const ways = [addAs("As more rows", "parts"), kind === "transactions" && addAs("As fraud reports", "fraud-reports")];
  return panel({ title: `Add ${file.name} to ${name}` }, h("div.row", ways));
}

export const newDatasetView = needsWriteKey(async ({ query }) => {
  const drop = takeWaitingDrop();
  const [stage, name] = [newStage(), h("input", { maxlength: 200, placeholder: "The file's name" })];
  let kind = query.kind === "graph" ? "graph" : "transactions";

  function kindChoice(onChoice) {
    const needs = h("p.muted", NEEDS[kind]);
    function choose(chosen) {
      updateQuery({ kind: (kind = chosen) });
      fill(needs, NEEDS[kind]);
      onChoice?.();
    }
    return [segments("What the file holds", KINDS, kind, choose), needs];
  }
  function offer() {
    const zone = dropZone((file) => read(file, {}));
    fill(stage, panel({}, kindChoice(), h("div.fields", field("Name", name)), zone));
  }
  // A file that was dropped on another view has no kind yet.
  function askKind({ file, dataset }) {
    const question = form(
      [firstLines(file), kindChoice(), h("div.fields", field("Name", name))],
      [submitButton("Read this file"), quietButton("Choose another file", offer)],
      () => read(file, {}),
    );
    const title = dataset ? "Or make a new dataset of it" : file.name;
    fill(stage, dataset && joining(file, dataset), panel({ title, about: bytes(file.size) }, question));
  }
  async function read(file, asked, earlier) {
    const outcome = await uploadFile(stage, "datasets", { ...asked, kind, name: name.value.trim() }, file);
    if (!outcome)
      return earlier ? review(file, asked, earlier, earlier.error && problemInWords(earlier.error)) : offer();
    if (outcome.upload) await discard(earlier);
    // A failed dataset holds only its error, so it is kept just for a user who has left and cannot see that here.
    if (outcome.upload?.error && stage.isConnected) await remove(outcome.upload);
    review(file, asked, outcome.upload ?? earlier, outcome.refusal);
  }
  function correctionForm(file, asked, dataset) {
    const [holder, firstKind] = [h("div.stack"), kind];
    let fields;
    function drawFields() {
      // The columns that were found for one kind say nothing about the other.
      const upload = dataset?.kind === kind ? dataset : { file_columns: dataset?.file_columns, columns: {} };
      fields = readingFields(kind, true, upload, kind === firstKind ? asked : fileOptionsOf(asked));
      fill(holder, fields.element);
    }
    function changeKind() {
      drawFields();
      stage.querySelector(":scope > [role=alert]")?.remove(); // It was about the other kind.
    }
    drawFields();
    return form(
      [firstLines(file), kindChoice(changeKind), holder],
      [submitButton("Read again"), quietButton("Discard this file", () => discard(dataset).then(offer))],
      () => read(file, fields.read(), dataset),
    );
  }
  function review(file, asked, dataset, refusal) {
    const correction = correctionForm(file, asked, dataset);
    if (refusal)
      return fill(stage, notice("danger", refusal), panel({ title: `How to read ${file.name}` }, correction));
    const heading = {
      title: "How the columns were understood",
      about: `The first rows of ${file.name}, read as ${readAs(dataset)}. Times are in UTC.`,
    };
    const onward = h("div.row", linkButton(to`data/${dataset.id}`, "Open the dataset"), nextSteps(dataset));
    // The next steps would go on with the reading that was shown, and not with the change.
    correction.oninput = () => fill(onward, h("span.muted", { role: "status" }, OUTDATED));
    fill(
      stage,
      warnings(dataset.warnings.map(warningInWords)),
      datasetFigures(dataset.stats),
      panel(heading, rowsPreview(dataset)),
      onward,
      panel({ title: "Correct the reading" }, correction),
    );
  }
  if (drop.file) askKind(drop);
  else offer();
  return [
    pageHeader({
      title: "Upload a file",
      trail: [["Data", "#/data"]],
      about: "You see how it was understood, and can correct that.",
    }),
    stage,
  ];
});
