// Counts typing as activity, warns before the session ends, and captions a form sent too late.

const WARNING_MS = 120_000;
const TICK_MS = 10_000;
const ACTIVITY_MS = 60_000;

const panel = document.getElementById("session");
let endsAt = Date.now() + panel.dataset.secondsLeft * 1000;
let activeAt = Date.now();

function show() {
  const left = endsAt - Date.now();
  const state = left <= 0 ? "ended" : left <= WARNING_MS ? "ending" : "";
  for (const notice of panel.children) notice.hidden = notice.dataset.when !== state;
}

// Another tab may have extended the session or ended it, so the server has the last word.
async function ask({ asActivity }) {
  const headers = asActivity ? {} : { "X-Live": "1" };
  const response = await fetch(panel.dataset.url, { headers, redirect: "manual" }).catch(() => {});
  if (response?.ok) endsAt = Date.now() + (await response.json()).seconds_left * 1000;
  if (response?.type === "opaqueredirect") endsAt = 0;
  show();
}

function stay() {
  activeAt = Date.now();
  ask({ asActivity: true });
}

function caption({ target: form, submitter }) {
  if (endsAt > Date.now() || form.method !== "post") return;
  const parts = [document.querySelector("h1"), submitter];
  const value = parts.map((part) => part?.textContent.trim()).filter(Boolean).join(": ");
  const input = document.createElement("input");
  form.append(Object.assign(input, { type: "hidden", name: "draft_caption", value }));
}

setInterval(() => {
  const left = endsAt - Date.now();
  if (endsAt && left <= WARNING_MS) ask({ asActivity: false });
}, TICK_MS);
addEventListener("focus", () => endsAt || ask({ asActivity: false }));
document.addEventListener("input", () => Date.now() - activeAt > ACTIVITY_MS && stay());
document.addEventListener("submit", caption);
panel.querySelector("button").addEventListener("click", stay);
