const KEYS = new Map(Object.entries({ ArrowLeft: 10, ArrowRight: -10, Home: Infinity, End: -Infinity }));

/** Calls `move` with how many steps to the left a drag, a sideways wheel or a key asks for. */
export function onPanned(element, stepPixels, move) {
  let pixels = 0;
  let lastX;

  function moveBy(distance) {
    pixels += distance;
    const steps = Math.trunc(pixels / stepPixels);
    pixels -= steps * stepPixels;
    if (steps !== 0) move(steps);
  }

  element.onpointerdown = event => {
    lastX = event.clientX;
  };
  element.onpointermove = event => {
    if (event.buttons === 1 && lastX !== undefined) moveBy(event.clientX - lastX);
    lastX = event.clientX;
  };
  element.onpointerleave = () => {
    lastX = undefined;
  };

  // An upright wheel is left to scroll the page.
  element.onwheel = event => {
    if (Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return;
    event.preventDefault();
    moveBy(-event.deltaX);
  };
  element.onkeydown = event => {
    if (!KEYS.has(event.key) || event.altKey || event.metaKey) return;
    event.preventDefault();
    move(KEYS.get(event.key));
  };
}
