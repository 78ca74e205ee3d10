// Keeps the page's [data-live] regions current, and says so when it cannot.
//
// <html data-connection> is "live" (streaming), "polling", "lost" or "denied".
// "live:updated" bubbles from each region whose content was replaced.

import { listen } from "./live-stream.js";
import { remember, update } from "./live-regions.js";

const POLL_MS = 5000;
const SILENCE_MS = 6000;
const LOST_MS = 12000;
const FETCH_TIMEOUT_MS = 10000;
// Some things change by the clock alone, such as a duty falling overdue.
const REFRESH_MS = 60000;

const panel = document.getElementById("live");
const isDisplay = panel.dataset.viewer === "display";
// An answer to a POST stays current by asking the same question again.
const askedForm = document.querySelector("form[data-live-form]");
const question = askedForm && new URLSearchParams(new FormData(askedForm));

let confirmedAt = Date.now();
let askedAt = Date.now();
let heardAt = Date.now();
let streaming = false;
let behind = false;
let fetching = false;
let again = false;
let denied = false;
let held = false;

const isWatched = () => isDisplay || !document.hidden;

async function fetchPage() {
  const response = await fetch(location.href, {
    method: question ? "POST" : "GET",
    body: question,
    headers: { "X-Live": "1" },
    cache: "no-store",
    redirect: "manual",
    signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
  });
  if (response.type === "opaqueredirect" || [401, 403, 404].includes(response.status)) {
    denied = true;
    return;
  }
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const viewer = page.getElementById("live")?.dataset.viewer;
  // An error, or a page that is not ours, such as a guest network's welcome, confirms nothing.
  if (!response.ok || !viewer) return;
  // On a shared workstation, someone else may have signed in from another tab.
  denied = viewer !== panel.dataset.viewer;
  if (denied) return;
  held = !update(page);
  confirmedAt = Date.now();
  behind = again;
}

async function refresh() {
  behind = true;
  again = fetching;
  if (fetching || !isWatched()) return;
  fetching = true;
  askedAt = Date.now();
  // A failure leaves the page behind, and `tick` tries again.
  await fetchPage().catch(() => {});
  fetching = false;
  show();
  if (again) refresh();
}

function hear(message) {
  streaming = !["error", "denied"].includes(message);
  heardAt = streaming ? Date.now() : 0;
  if (message === "beat" && !behind) confirmedAt = Date.now();
  else if (message !== "beat" && message !== "error") refresh();
  show();
}

function age() {
  const seconds = Math.round((Date.now() - confirmedAt) / 1000);
  if (seconds < 120) return `${seconds} seconds`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 120 ? `${minutes} minutes` : `${Math.floor(minutes / 60)} hours`;
}

function connection() {
  if (denied) return "denied";
  if (Date.now() - confirmedAt > LOST_MS) return "lost";
  return streaming ? "live" : "polling";
}

function show() {
  const state = connection();
  document.documentElement.dataset.connection = state;
  const notice = held && state !== "lost" && state !== "denied" ? "held" : state;
  for (const element of panel.children) element.hidden = element.dataset.when !== notice;
  for (const element of panel.querySelectorAll("[data-age]")) element.textContent = age();
}

function tick() {
  if (!isWatched()) return;
  const now = Date.now();
  if (now - heardAt > SILENCE_MS) streaming = false;
  const interval = behind || now - heardAt > SILENCE_MS ? POLL_MS : REFRESH_MS;
  if (!fetching && now - askedAt >= interval) refresh();
  show();
}

// A region marked data-live="along" is kept current only on a page that is live for its own sake.
if (document.querySelector("[data-live][id]:not([data-live=along])")) {
  remember();
  listen(panel.dataset.stream, hear, isWatched);
  setInterval(tick, 1000);
  addEventListener("online", refresh);
  document.addEventListener("visibilitychange", refresh);
}
