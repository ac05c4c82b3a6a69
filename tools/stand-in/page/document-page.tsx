import type { JSX } from 'preact';
import { fetchDocument } from './discover-searches';
import { DocViewer } from './doc-viewer';
import { subject } from './host';
import type { DocumentState } from './state';
import { useLoaded } from './use-loaded';
import type { PageView } from './view';

export function DocumentPage({ view, state }: { view: PageView; state: DocumentState }): JSX.Element {
  const {
    value: hit,
    error,
    isLoading,
  } = useLoaded(null, () => fetchDocument(view, state.index, state.id, state.type));
  return (
    <main class="si-page" aria-busy={isLoading}>
      {error && (
        <p class="si-error" {...subject('doc-msg-notFound')}>
          {error}
        </p>
      )}
      {hit && (
        <div {...subject('doc-hit')}>
          <DocViewer view={view} hit={hit} />
        </div>
      )}
    </main>
  );
}
