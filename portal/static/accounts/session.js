// Counts typing as activity, warns before the session ends, and describes a form sent too late.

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

const words = (element) => element?.textContent.replace(/\s+/g, " ").trim() ?? "";

// A control's label and answer as they read on the page, if it shows any.
function asSeen(control) {
  const label = words(control.labels?.[0]).replace(" (optional)", "");
  if (!label || ["password", "file"].includes(control.type) || !control.value) return [];
  if (control.selectedOptions) return [[label, [...control.selectedOptions].map(words).join(", ")]];
  if (!["checkbox", "radio"].includes(control.type)) return [[label, control.value]];
  const legend = words(control.closest("fieldset")?.querySelector("legend"));
  return control.checked ? [legend ? [legend, label] : [label, "Yes"]] : [];
}

function describe({ target: form, submitter }) {
  if (endsAt > Date.now() || form.method !== "post") return;
  const add = (name, value) =>
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  for (const earlier of form.querySelectorAll("[name^=draft_]")) earlier.remove();
  const headings = [document.querySelector(".eyebrow"), document.querySelector("h1"), submitter];
  add("draft_caption", headings.map(words).filter(Boolean).join(" · "));
  for (const [label, answer] of [...form.elements].flatMap(asSeen)) {
    add("draft_label", label);
    add("draft_answer", answer);
  }
}

setInterval(() => {
  const left = endsAt - Date.now();
  if (endsAt && left <= WARNING_MS) ask({ asActivity: false });
}, TICK_MS);
addEventListener("focus", () => endsAt || ask({ asActivity: false }));
document.addEventListener("input", () => {
  // Leaving this page to sign in would now lose something.
  panel.querySelector("a").target = "_blank";
  if (Date.now() - activeAt > ACTIVITY_MS) stay();
});
document.addEventListener("submit", describe);
panel.querySelector("button").addEventListener("click", stay);
