import type { JSX } from 'preact';
import { shorten } from './hit';
import { classes, flavour, subject } from './host';

export interface FieldsProps {
  fields: [name: string, value: string][];
}

export function FieldTable({ fields }: FieldsProps): JSX.Element {
  return (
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
  );
}
