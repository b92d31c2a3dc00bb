import type { Fetch } from './loaded-terrains.js';

const FIRST_WINDOW = 2;
/** A fetch quicker than the first widens the window, and one slower than the second halves it. */
const QUICK_MS = 750;
const SLOW_MS = 2000;

/**
 * Keeps to as many fetches at once as the link can carry. Tiles share a connection with pings and requests, which
 * would time out behind too many, and so would the tiles themselves, only to be asked for again.
 */
export function withinWindow(fetch: Fetch): Fetch {
  const waiting: (() => void)[] = [];
  let window = FIRST_WINDOW;
  let open = 0;
  const advance = (): void => {
    for (; open < window && waiting.length > 0; open++) waiting.shift()?.();
  };
  return async (hash) => {
    await new Promise<void>((start) => {
      waiting.push(start);
      advance();
    });
    const startedAt = performance.now();
    try {
      return await fetch(hash);
    } finally {
      const ms = performance.now() - startedAt;
      if (ms > SLOW_MS) window = Math.ceil(window / 2);
      else if (ms < QUICK_MS && waiting.length > 0) window++;
      open--;
      advance();
    }
  };
}
