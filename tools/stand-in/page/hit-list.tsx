import type { JSX } from 'preact';
import { Grid } from './grid';
import { classes, flavour, subject, tag } from './host';
import type { ListProps } from './list-props';
import { HitTable } from './table';

/** The flavour's table or grid, in the element that wraps it there. */
export function HitList(props: ListProps): JSX.Element {
  const DocTable = tag('doc-table');
  switch (flavour.layout) {
    case 'table':
      return (
        <DocTable
          class="si-block"
          {...subject(props.anchor || flavour.bodies === '6.2' ? undefined : 'discoverDocTable')}
        >
          <HitTable {...props} />
        </DocTable>
      );
    case 'osd-table':
      return (
        <div class={props.anchor ? undefined : classes('si-results', 'dscCanvas_results')}>
          <div {...subject('discoverTable')}>
            <div class={classes('', 'euiPanel')}>
              <HitTable {...props} />
            </div>
          </div>
        </div>
      );
    case 'grid':
      return (
        <div class={classes('si-fill', 'unifiedDataTable__table')} {...subject('discoverDocTable')}>
          <Grid {...props} />
        </div>
      );
    case 'osd-grid':
      return (
        <div class="si-fill" {...subject('discoverTable')}>
          <Grid {...props} />
        </div>
      );
  }
}
