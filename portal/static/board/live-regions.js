// Puts fresh content into [data-live] regions without disturbing whoever is using them.

const shown = new Map();

const regions = () => document.querySelectorAll("[data-live][id]");

// The CSRF token is masked anew for every response, which is no change.
const markup = (region) => region.outerHTML.replace(/<input [^>]*csrfmiddlewaretoken[^>]*>/g, "");

// What makes an element "the same one" in the next version of a region.
function identity(element) {
  if (element.id) return `#${element.id}`;
  if (element.matches("form")) {
    const names = [...element.elements].map((field) => field.name);
    return `form ${element.getAttribute("action")} ${element.elements.slot?.value} ${names}`;
  }
  const label = element.matches("details") ? element.querySelector("summary") : element;
  const target = element.getAttribute("href") ?? element.form?.getAttribute("action");
  return [element.tagName, element.name, target, label?.textContent.trim()].join(" ");
}

function counterpart(element, region) {
  const wanted = identity(element);
  return [...region.querySelectorAll(element.tagName)].find((other) => identity(other) === wanted);
}

function isEdited(field) {
  if (field.matches("select")) {
    const initial = [...field.options].findIndex((option) => option.defaultSelected);
    return field.selectedIndex !== Math.max(initial, 0) && field.options.length > 0;
  }
  if (field.matches("[type=checkbox], [type=radio]")) return field.checked !== field.defaultChecked;
  return field.matches("input, textarea") && field.value !== field.defaultValue;
}

// Returns false, and changes nothing, if that would throw away something typed.
function replace(region, fresh) {
  const edited = [...region.querySelectorAll("form")]
    .filter((form) => [...form.elements].some(isEdited))
    .map((form) => [form, counterpart(form, fresh)]);
  if (edited.some(([, place]) => !place)) return false;

  const focused = region.contains(document.activeElement) ? document.activeElement : null;
  for (const details of region.querySelectorAll("details")) {
    counterpart(details, fresh)?.toggleAttribute("open", details.open);
  }
  for (const [form, place] of edited) place.replaceWith(form);
  for (const { name } of [...region.attributes]) {
    if (!fresh.hasAttribute(name)) region.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) region.setAttribute(name, value);
  region.replaceChildren(...fresh.childNodes);
  if (focused) {
    (focused.isConnected ? focused : counterpart(focused, region))?.focus({ preventScroll: true });
  }
  region.dispatchEvent(new CustomEvent("live:updated", { bubbles: true }));
  return true;
}

export function remember() {
  for (const region of regions()) shown.set(region.id, markup(region));
}

// Returns whether every region now matches `page`.
export function update(page) {
  let complete = true;
  for (const region of regions()) {
    const fresh = page.getElementById(region.id);
    if (!region.isConnected) continue;
    if (!fresh) {
      complete = false;
      continue;
    }
    const content = markup(fresh);
    if (content === shown.get(region.id)) continue;
    if (replace(region, document.importNode(fresh, true))) shown.set(region.id, content);
    else complete = false;
  }
  return complete;
}
