import type { JSX } from 'preact';
import type { Drafting } from './draft.js';
import { withValues } from './notices.js';

export function DraftNotice({ draft: { present, change, amend } }: { draft: Drafting }): JSX.Element | null {
  const { notice } = present;
  if (!notice) return null;
  const dismiss = (): void => amend((old) => (old === present ? { ...old, notice: undefined } : old));
  return (
    <p id="notice" class="banner fault notice bar" role="status">
      <span class="grow">{notice.lines.join('\n')}</span>
      {notice.removed.length > 0 && (
        <button type="button" onClick={() => change((old) => withValues(old, ...notice.removed))}>
          Put back
        </button>
      )}
      <button type="button" onClick={dismiss}>
        Dismiss
      </button>
    </p>
  );
}
