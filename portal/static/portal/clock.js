// Keeps countdowns current. It counts from the server's clock, since a workstation's may be wrong.

const skew = document.documentElement.dataset.now * 1000 - Date.now();

// The same wording as describe_span on the server.
function describe(milliseconds) {
  const total = Math.floor(milliseconds / 60000);
  const [hours, minutes] = [Math.floor(total / 60), total % 60];
  if (!total) return "under 1 min";
  if (hours > 72) return `${Math.floor(hours / 24)} days` + (hours % 24 ? ` ${hours % 24} h` : "");
  if (!hours) return `${minutes} min`;
  return `${hours} h` + (minutes ? ` ${minutes} min` : "");
}

function tick() {
  for (const time of document.querySelectorAll("time[data-ahead]")) {
    const distance = Date.parse(time.dateTime) - Date.now() - skew;
    const wording = distance > 0 ? time.dataset.ahead : time.dataset.behind;
    const text = wording.replace("%", describe(Math.abs(distance)));
    if (time.textContent !== text) time.textContent = text;
  }
}

setInterval(tick, 1000);
