import { clamp } from '../../../shared/numbers.js';
import type { Session } from '../../workbench-api.js';
import { MapHeight } from '../panel.js';
import { renderPrintable } from '../printable.js';
import { getJson } from './requests.js';
import { dropSecondClicks } from './single-clicks.js';
import { Workbench } from './workbench.js';
import '../styles.css';
import './workbench.css';
import './results.css';

/** In pixels. The plan should show whole without scrolling. */
const ABOVE_AND_BELOW_MAPS = 380;

const root = document.getElementById('workbench') as HTMLElement;
// The cookie has the token now, and an address gets copied and shown.
history.replaceState(history.state, '', '/');
// A reload would lose what is typed and not yet applied.
addEventListener('beforeunload', (event) => {
  if (document.querySelector('#problem [data-state="typing"]')) event.preventDefault();
});
dropSecondClicks();

try {
  const session = await getJson<Session>('session');
  const show = renderPrintable(
    () => (
      <MapHeight.Provider value={clamp(innerHeight - ABOVE_AND_BELOW_MAPS, 280, 640)}>
        <Workbench session={session} />
      </MapHeight.Provider>
    ),
    root,
  );
  addEventListener('resize', show);
} catch (error) {
  root.textContent = (error as Error).message;
  throw error;
}
