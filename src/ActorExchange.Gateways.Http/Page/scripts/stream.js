// Three heartbeats.
const MAX_SILENCE_MS = 15_000;

/** Opens one WebSocket. `lost` is called once when it closes or falls silent, unless it was closed from here. */
export function openStream({ opened, heard, lost }) {
  const url = new URL("api/stream", location.href);
  const socket = new WebSocket(url.href.replace(/^http/, "ws"));
  let silence = setTimeout(lose, MAX_SILENCE_MS);

  function close() {
    clearTimeout(silence);
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
  }

  function lose() {
    close();
    lost();
  }

  socket.onopen = opened;
  socket.onclose = lose;
  socket.onmessage = message => {
    clearTimeout(silence);
    silence = setTimeout(lose, MAX_SILENCE_MS);
    heard(JSON.parse(message.data));
  };
  return { close, send: message => socket.send(JSON.stringify(message)) };
}
