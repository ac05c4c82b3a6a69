import type { JSX } from 'preact';
import { createPortal } from 'preact/compat';
import { DocViewer } from './doc-viewer';
import type { Hit } from './hit';
import { classes, flavour, subject } from './host';
import type { ListProps } from './list-props';
import { RowLinks } from './row-links';

interface Props {
  list: ListProps;
  hit: Hit;
  /** -1 when the list no longer holds the entry. */
  position: number;
  onShow(hit: Hit | undefined): void;
}

const isOsd = flavour.layout === 'osd-grid';
const KIBANA_NAME = flavour.bodies === '9' ? 'docViewerFlyout' : 'docTableDetailsFlyout';

const STEP_NAMES = flavour.hasMenuPager
  ? { previous: 'euiFlyoutMenuPaginationPrev', next: 'euiFlyoutMenuPaginationNext' }
  : { previous: 'pagination-button-previous', next: 'pagination-button-next' };
const PAGER_NAME = flavour.bodies === '9' ? 'docViewerFlyoutNavigation' : 'dscDocNavigation';

function Pager({ list: { hits }, position, onShow }: Props): JSX.Element {
  const step = (name: keyof typeof STEP_NAMES, label: string, sign: string, to: Hit | undefined): JSX.Element => (
    <button type="button" aria-label={label} disabled={!to} onClick={() => onShow(to)} {...subject(STEP_NAMES[name])}>
      {sign}
    </button>
  );
  return (
    <nav {...subject(flavour.hasMenuPager ? undefined : PAGER_NAME)}>
      {step('previous', 'Previous page', '‹', hits[position - 1])}
      <span class={classes('', flavour.hasMenuPager && 'css-1x2y3z-euiText-s-euiFlyoutMenu__paginationCounter')}>
        {position + 1} of {hits.length}
      </span>
      {step('next', 'Next page', '›', hits[position + 1])}
    </nav>
  );
}

/** One element for as long as it is open: previous and next change only what is in it. */
export function Flyout(props: Props): JSX.Element {
  const { list, hit, position, onShow } = props;
  return createPortal(
    <div
      role="dialog"
      aria-label="Document"
      class={classes('si-flyout', 'euiFlyout')}
      {...subject(isOsd ? 'documentDetailFlyOut' : KIBANA_NAME)}
    >
      <div class={classes('si-flyout-head', 'euiFlyoutHeader')}>
        <div class="si-bar">
          <h2 class="si-grow">Document</h2>
          {!isOsd && position >= 0 && (
            <div
              {...subject(
                flavour.hasLogOverview && !flavour.hasMenuPager
                  ? `docViewerFlyoutNavigationPage-${position}`
                  : undefined,
              )}
            >
              <Pager {...props} />
            </div>
          )}
          <button
            type="button"
            aria-label="Close this dialog"
            onClick={() => onShow(undefined)}
            {...subject('euiFlyoutCloseButton')}
          >
            ×
          </button>
        </div>
        <RowLinks list={list} hit={hit} />
      </div>
      <div class={classes('si-flyout-body', 'euiFlyoutBody')}>
        <DocViewer view={list.view} hit={hit} />
      </div>
    </div>,
    document.body,
  );
}
