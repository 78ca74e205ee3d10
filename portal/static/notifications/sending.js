// Shows how a test message fared as soon as that is known. Sending rings no live stream.

const EVERY_MS = 2000;
const MOST_LOOKS = 30;

for (let look = 0; look < MOST_LOOKS && document.querySelector("#outcomes [data-sending]"); look++) {
  await new Promise((resolve) => setTimeout(resolve, EVERY_MS));
  const response = await fetch(location.href, { headers: { "X-Live": "1" } }).catch(() => null);
  if (!response?.ok) continue;
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const [shown, fresh] = [document, page].map((each) => each.getElementById("outcomes"));
  if (fresh && fresh.textContent !== shown.textContent) shown.replaceWith(fresh);
}
