import { h } from "../core/dom.js";
import { signIn } from "../core/session.js";
import { field, form, submitButton } from "../widgets/controls.js";
import { brand } from "../widgets/navbar.js";
import { notice } from "../widgets/states.js";

const WHERE = "Or run `cometary keys link` beside the service, and open the link that it prints.";

export function signInView(reason, onSignedIn) {
  const key = h("input", { type: "password", required: true, autofocus: true, autocomplete: "current-password" });
  async function submit() {
    await signIn(key.value.trim());
    onSignedIn();
  }
  return h(
    "div.sign-in",
    h("div.brand", brand()),
    h(
      "section.panel",
      h("h1", "Sign in"),
      reason && notice("warning", reason),
      form(field("API key", key, WHERE), submitButton("Sign in"), submit),
    ),
  );
}
