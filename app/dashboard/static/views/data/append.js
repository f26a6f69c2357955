// Adding rows or fraud reports to a dataset. A file that is taken stays, so each has a dry run first.
import { path, to } from "../../core/address.js";
import { get, getAll } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { count } from "../../core/format.js";
import { form, quietButton } from "../../widgets/controls.js";
import { linkButton, pageHeader, panel } from "../../widgets/page.js";
import { notice, warnings } from "../../widgets/states.js";
import { needsWriteKey } from "../../widgets/write-access.js";
import { datasetFigures } from "./dataset.js";
import { dropZone, takeWaitingDrop } from "./drag-and-drop.js";
import { firstLines } from "./first-lines.js";
import { rowsTable } from "./preview.js";
import { NEEDS, OUTDATED, readingFields, warningInWords } from "./reading-fields.js";
import { uploadFile, newStage } from "./upload.js";

export const appendView = needsWriteKey(async ({ datasetId }, route) => {
  const [address, stage, drop] = [path`datasets/${datasetId}`, newStage(), takeWaitingDrop()];
  const [dataset, monitors] = await Promise.all([get(address), getAll("monitors")]);
  let { stats } = dataset;
  const [kind, title] = route === "parts" ? [dataset.kind, "Add rows"] : ["fraud_reports", "Add fraud reports"];

  function offer() {
    const zone = dropZone((file) => read(file, {}, true));
    fill(stage, panel({}, h("p.muted", NEEDS[kind]), zone));
  }
  async function read(file, asked, isDryRun) {
    const query = { ...asked, dry_run: isDryRun };
    const outcome = await uploadFile(stage, `${address}/${route}`, query, file);
    if (!outcome) return offer();
    const { upload, refusal } = outcome;
    if (refusal) return fill(stage, notice("danger", refusal), correction(file, asked, upload));
    if (upload.dry_run) return preview(file, asked, upload);
    // A file that the dataset already has is answered with its part, also when a dry run was asked for.
    conclude(upload, isDryRun);
    ({ stats } = await get(address).catch(() => ({}))); // Only the next preview's comparison needs them.
  }
  function correction(file, asked, upload, onChange) {
    const fields = readingFields(kind, false, upload, asked);
    const rereading = form(
      [firstLines(file), fields.element],
      [h("button", { type: "submit" }, "Read again"), quietButton("Choose another file", offer)],
      () => read(file, fields.read(), true),
    );
    rereading.oninput = onChange;
    return panel({ title: `How to read ${file.name}` }, rereading);
  }
  function preview(file, asked, part) {
    const add = h("button.primary", { type: "button", onclick: () => read(file, asked, false) }, "Add to the dataset");
    add.disabled = part.rows === 0;
    const advice = h(
      "span.muted",
      { role: "status" },
      "The counts are those after adding. A file cannot be taken out again.",
    );
    // What is added must be what was shown.
    function outdate() {
      add.disabled = true;
      fill(advice, OUTDATED);
    }
    const heading = {
      title: "How the columns were understood",
      about: `${file.name} has ${count(part.rows, "row")}. Times are in UTC.`,
    };
    fill(
      stage,
      warnings(part.warnings.map(warningInWords)),
      panel(heading, rowsTable(part.columns, part.first_rows)),
      datasetFigures(part.dataset_stats, stats),
      h("div.row", add, advice),
      correction(file, asked, part, outdate),
    );
  }
  function conclude({ rows, version }, wasThere) {
    const outcome = wasThere
      ? `This file was added before, as version ${version}. Nothing has changed.`
      : `Added ${count(rows, "row")}, as version ${version} of the dataset.`;
    const watching = monitors.filter((monitor) => monitor.dataset === datasetId);
    const onward = [
      watching.map(({ name }) => linkButton(to`fraud/monitors/${name}`, `Open the monitor ${name}`, "primary")),
      linkButton(to`data/${datasetId}`, "Open the dataset"),
      quietButton("Add another file", offer),
    ];
    fill(stage, notice("info", outcome), h("div.row", onward));
  }
  if (drop.file) read(drop.file, {}, true);
  else offer();
  const trail = [
    ["Data", "#/data"],
    [dataset.name, to`data/${datasetId}`],
  ];
  return [pageHeader({ title, trail, about: "You see how the file was understood before it is added." }), stage];
});
