// Signs in, and then hands the page to the router.
import { loadCatalog } from "./core/catalog.js";
import { resumeSession, signIn, whenSessionEnds } from "./core/session.js";
import { show, showRoute } from "./core/router.js";
import { applyTheme } from "./core/theme.js";
import { drawNavbar } from "./widgets/navbar.js";
import { ROUTES } from "./routes.js";
import { catchDrops } from "./views/data/drag-and-drop.js";
import { signInView } from "./views/sign-in.js";

const LINK_PREFIX = "#token=";

async function navigate(reason = "") {
  try {
    await useLink();
  } catch (error) {
    reason = error.message;
  }
  await show(async () => {
    const session = await resumeSession();
    drawNavbar(session);
    if (!session) return signInView(reason, navigate);
    await loadCatalog();
    return showRoute(ROUTES);
  });
}

async function useLink() {
  if (!location.hash.startsWith(LINK_PREFIX)) return;
  const token = location.hash.slice(LINK_PREFIX.length);
  history.replaceState(null, "", "#/");
  await signIn(token);
}

applyTheme();
whenSessionEnds(navigate);
addEventListener("hashchange", () => navigate());
catchDrops(() => {
  history.pushState(null, "", "#/data/new"); // Unlike a new hash, this also works from the upload view itself.
  navigate();
});
navigate();
