/**
 * Returns a function that asks for `work`. Requests that come while it runs, or in the pause after, become one more
 * run, so a busy market costs the page and the host no more than a steady one.
 */
export function paced(pauseMs, work) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await work();
        await new Promise(resolve => setTimeout(resolve, pauseMs));
      }
    } finally {
      isRunning = false;
    }
  };
}
