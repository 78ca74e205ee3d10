// One stream for all of a browser's tabs, since it allows only six connections to a server.
// The watched tab that holds the lock listens, and passes on what it hears.

const MESSAGES = ["hello", "change", "beat", "denied", "error"];
const SILENCE_MS = 10000;
const RETRY_MS = 2000;
const LONGEST_RETRY_MS = 30000;

// Keeps a stream open until `signal` aborts. The browser's own retry gives up on an error page,
// and never notices a connection that died in silence.
function connect(url, hear, signal) {
  let source;
  let timer;
  let delay = RETRY_MS;

  function reopenIn(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(open, milliseconds);
  }

  function receive({ type }) {
    if (type === "error" || type === "denied") {
      source.close();
      // At random, so that a restarted server is not met by every page at once.
      reopenIn(delay * (0.5 + Math.random()));
      delay = Math.min(delay * 2, LONGEST_RETRY_MS);
    } else {
      reopenIn(SILENCE_MS);
      delay = RETRY_MS;
    }
    hear(type);
  }

  function open() {
    source?.close();
    source = new EventSource(url);
    for (const type of MESSAGES) source.addEventListener(type, receive);
    reopenIn(SILENCE_MS);
  }

  open();
  return new Promise((resolve) => {
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      source.close();
      resolve();
    });
  });
}

export function listen(url, hear, isWatched) {
  // Locks exist only over HTTPS and on loopback. Elsewhere each watched tab has its own stream.
  const tabs = navigator.locks && new BroadcastChannel(url);
  let turn = null;

  function share(message) {
    tabs.postMessage(message);
    hear(message);
  }

  function leave() {
    turn?.abort();
    turn = null;
  }

  function join() {
    if (!isWatched()) return leave();
    if (turn) return;
    turn = new AbortController();
    const { signal } = turn;
    if (!tabs) return connect(url, hear, signal);
    const lead = () => signal.aborted || connect(url, share, signal);
    // A tab that joins another's stream catches up, as it would on opening its own.
    const follow = () => {
      hear("hello");
      return navigator.locks.request(url, { signal }, lead);
    };
    navigator.locks
      .request(url, { ifAvailable: true }, (lock) => (lock ? lead() : follow()))
      .catch(() => {});
  }

  tabs?.addEventListener("message", ({ data }) => hear(data));
  document.addEventListener("visibilitychange", join);
  addEventListener("pageshow", join);
  addEventListener("pagehide", leave);
  join();
}
