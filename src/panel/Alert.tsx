import type { JSX } from 'preact';
import type { Failure } from '../search/search';
import { visibleLine } from './text/visible';

const REASON_LENGTH = 800;

export function ReloadButton(): JSX.Element {
  return (
    <button type="button" onClick={() => location.reload()}>
      Reload the page
    </button>
  );
}

export function Alert({ failure, onRetry }: { failure: Failure; onRetry?: () => void }): JSX.Element {
  return (
    <div role="alert" class="alert">
      <span>
        {visibleLine(failure.message, REASON_LENGTH)}{' '}
        {failure.reason && <span class="reason">{visibleLine(failure.reason, REASON_LENGTH)}</span>}
      </span>
      {failure.needsReload && <ReloadButton />}
      {onRetry && (
        <button type="button" onClick={onRetry}>
          Retry
        </button>
      )}
    </div>
  );
}
