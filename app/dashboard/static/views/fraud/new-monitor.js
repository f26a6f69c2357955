import { goAfter, to } from "../../core/address.js";
import { send } from "../../core/api.js";
import { algorithms } from "../../core/catalog.js";
import { h } from "../../core/dom.js";
import { field } from "../../widgets/controls.js";
import { pageHeader } from "../../widgets/page.js";
import { needsWriteKey } from "../../widgets/write-access.js";
import { requestForm } from "../jobs/request-form.js";

export const newMonitorView = needsWriteKey(async ({ query }) => {
  const name = h("input", {
    required: true,
    maxlength: 64,
    pattern: "[A-Za-z0-9][A-Za-z0-9._\\-]*",
    placeholder: "eu-debit",
  });
  const score = h("input", { type: "number", min: 0.001, max: 1, step: "any", placeholder: "Automatic" });
  function submit(request) {
    const asked = { ...request, name: name.value, case_score: score.value ? Number(score.value) : null };
    return goAfter(send("POST", "monitors", asked), () => to`fraud/monitors/${asked.name}`);
  }
  const offered = algorithms().filter((each) => each.case_score !== null);
  const defaults = offered.map((each) => `${each.case_score} for ${each.title}`);
  const ownFields = [
    field("Name", name, "Letters, digits, dots, dashes and underscores."),
    field("Case score", score, `A place becomes a case from this score: ${defaults.join(", ")}.`),
  ];
  return [
    pageHeader({
      title: "New monitor",
      trail: [["Fraud", "#/fraud"]],
      about: "It runs now, and again whenever its dataset grows.",
    }),
    await requestForm({
      algorithms: offered,
      query,
      ownFields,
      buttonText: "Create monitor",
      submit,
    }),
  ];
});
