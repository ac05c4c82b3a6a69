import type { JSX } from 'preact';
import { isModern } from '../flavours';
import { FieldTable } from './field-table';
import { type Hit, valuesOf } from './hit';
import { brand, classes, flavour, subject, tag } from './host';
import type { PageView } from './view';
import { ViewerTabs } from './viewer-tabs';

/** One entry's fields. */
export function DocViewer({ view, hit }: { view: PageView; hit: Hit }): JSX.Element {
  const identity = hit._id === undefined ? [] : Object.entries({ _id: hit._id, _index: hit._index ?? '' });
  const fields = [...identity, ...[...valuesOf(hit, view)].sort(([a], [b]) => (a < b ? -1 : 1))];
  const Viewer = flavour.bodies === '6.2' ? tag('doc-viewer') : 'div';
  return (
    <Viewer
      class={classes('si-block si-viewer', `${brand}DocViewer`)}
      {...subject(isModern(flavour) ? 'kbnDocViewer' : 'docViewer')}
    >
      {flavour.hasLogOverview ? <ViewerTabs fields={fields} /> : <FieldTable fields={fields} />}
    </Viewer>
  );
}
