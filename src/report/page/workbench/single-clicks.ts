/** A click often changes what is under the pointer, as Stop becomes Solve, so the second of a double click is dropped. */

/** These are meant to be pressed again and again. */
const REPEATING = '.zoom, [data-repeats]';
/** Keys count no clicks, so two presses this close are taken as a double one. */
const DOUBLE_PRESS_MS = 500;

export function dropSecondClicks(): void {
  let last: MouseEvent | undefined;
  const onClick = (event: MouseEvent): void => {
    const { detail, target, timeStamp } = event;
    const isPressedAgain = detail === 0 && last?.target === target && timeStamp - last.timeStamp < DOUBLE_PRESS_MS;
    last = detail === 0 && target instanceof HTMLButtonElement ? event : undefined;
    if (!(detail > 1 || isPressedAgain) || (target as Element).closest(REPEATING)) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', onClick, { capture: true });
}
