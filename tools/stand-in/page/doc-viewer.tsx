import type { JSX } from 'preact';
import { isModern } from '../flavours';
import { type Hit, shorten, valuesOf } from './hit';
import { brand, classes, flavour, subject, tag } from './host';
import type { View } from './view';

/** The table of one entry's fields. */
export function DocViewer({ view, hit }: { view: View; hit: Hit }): JSX.Element {
  const identity = hit._id === undefined ? [] : Object.entries({ _id: hit._id, _index: hit._index ?? '' });
  const fields = [...identity, ...[...valuesOf(hit, view)].sort(([a], [b]) => (a < b ? -1 : 1))];
  const Viewer = flavour.bodies === '6.2' ? tag('doc-viewer') : 'div';
  return (
    <Viewer
      class={classes('si-block si-viewer', `${brand}DocViewer`)}
      {...subject(isModern(flavour) ? 'kbnDocViewer' : 'docViewer')}
    >
      <table class={classes('', flavour.bodies === '9' && 'kbnDocViewer__fieldsGrid')}>
        <tbody>
          {fields.map(([name, value]) => (
            <tr key={name} {...subject(`tableDocViewRow-${name}`)}>
              <td>{name}</td>
              <td>
                <div {...subject(flavour.bodies === '6.2' ? undefined : `tableDocViewRow-${name}-value`)}>
                  {shorten(value)}
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Viewer>
  );
}
