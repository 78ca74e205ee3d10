// The wall display's clock and chime, and type that shrinks until nothing is off the screen.

const SMALLEST_FIT = 0.45;
const NOTES_HZ = [660, 880];

const root = document.documentElement;
const wall = document.getElementById("wall");
const button = document.getElementById("chime");
const clock = document.getElementById("wall-clock");

const skew = root.dataset.now * 1000 - Date.now();
const localTime = new Intl.DateTimeFormat("en-US", {
  timeZone: clock.dataset.zone,
  timeZoneName: "short",
  hour: "2-digit",
  minute: "2-digit",
  hourCycle: "h23",
});

let audio = null;
let announced = wall.dataset.statuses;

function showTime() {
  clock.textContent = localTime.format(Date.now() + skew);
}

function fit() {
  for (let scale = 1.3; scale >= SMALLEST_FIT; scale -= 0.05) {
    root.style.setProperty("--fit", scale);
    if (root.scrollHeight <= innerHeight) return;
  }
}

const isChimeOn = () => audio?.state === "running";

function chime() {
  NOTES_HZ.forEach((frequency, index) => {
    const start = audio.currentTime + index * 0.25;
    const note = new OscillatorNode(audio, { frequency });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.4, start);
    volume.gain.exponentialRampToValueAtTime(0.001, start + 0.9);
    note.connect(volume).connect(audio.destination);
    note.start(start);
    note.stop(start + 0.9);
  });
}

// After a reload a browser may keep sound off until someone touches the page, so the button
// says what is so, not what was asked for.
function showChime() {
  button.textContent = isChimeOn() ? "Turn the chime off" : "Turn the chime on";
}

function wakeAudio() {
  audio ??= new AudioContext();
  audio.onstatechange = showChime;
  return audio.resume();
}

button.addEventListener("click", async () => {
  const wanted = !isChimeOn();
  localStorage.setItem("chime", wanted ? "on" : "off");
  await (wanted ? wakeAudio() : audio.suspend());
  showChime();
  if (wanted) chime();
});

// The chime follows the statuses, not the stream, so reconnecting is silent.
wall.addEventListener("live:updated", () => {
  if (wall.dataset.statuses !== announced && isChimeOn()) chime();
  announced = wall.dataset.statuses;
  fit();
});

button.hidden = false;
if (localStorage.getItem("chime") === "on") wakeAudio().then(showChime);
showTime();
setInterval(showTime, 1000);
fit();
addEventListener("resize", fit);
// The notice of a lost connection takes room too.
new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.getElementById("live"));
