// What a read key sees in place of the means to change things.
import { mayWrite } from "../core/session.js";
import { linkButton } from "./page.js";
import { emptyState } from "./states.js";

export const writeLink = (href, text, kind) => mayWrite() && linkButton(href, text, kind);

export const needsWriteKey =
  (view) =>
  (...parts) =>
    mayWrite()
      ? view(...parts)
      : emptyState("This needs a write key", "You signed in with a key that can only read.", null, "h1");
