// The one description of what a panel shows. The screen draws it, and decides nothing about the result by itself.

import { DIRECTIONS } from '../../entries/entry';
import { isFinal } from '../../lookup/endings';
import { gapsOf, type LookupResult } from '../../lookup/result';
import type { Failure } from '../../search/search';
import { counted } from '../text/format';
import { NO_FIELD_LIST, oldRowsText, statusText } from '../text/wording';
import type { Activity } from './running-lookup';
import type { Table } from './table';

export interface Shown {
  /** The rows, the request and the values. Unset until the centre is known. */
  table?: Table;
  activity: Activity;
  /** The rows, the verdict or a comparison are still to come. */
  isBusy: boolean;
  status: string;
  /** Everything that went wrong, as one message. */
  trouble?: Failure;
}

function troubleOf(result: LookupResult): Failure | undefined {
  const failed = DIRECTIONS.filter((direction) => result[direction].failure);
  const [first] = failed.map((direction) => result[direction].failure);
  if (first) return { ...first, message: `The ${failed.join(' and ')} entries could not be loaded. ${first.message}` };
  const gaps = gapsOf(result);
  if (gaps.length > 0) return { message: 'This result is incomplete: entries may be missing.', reason: gaps.join(' ') };
  const { failure, gaps: evidenceGaps = [] } = result.evidence ?? {};
  if (failure)
    return { ...failure, message: `The search for evidence failed, so no value is certain. ${failure.message}` };
  if (evidenceGaps.length > 0)
    return {
      message: 'The search for evidence is incomplete, so no value is certain.',
      reason: evidenceGaps.join(' '),
    };
  const { mappingFailure } = result;
  return mappingFailure && { ...mappingFailure, message: `${NO_FIELD_LIST} ${mappingFailure.message}` };
}

function statusOf(table: Table | undefined, isBusy: boolean, isCancelled: boolean): string {
  const old = table && oldRowsText(table);
  if (old) return `${isBusy ? 'Waiting for new rows… ' : isCancelled ? 'Cancelled. ' : ''}${old}`;
  if (isBusy && (!table || Object.values(table.endings).includes('open')))
    return `Searching…${table && table.rows.length > 1 ? ` ${counted(table.rows.length - 1, 'neighbour')} so far` : ''}`;
  const status = table ? statusText(table) : '';
  return isCancelled ? `Cancelled${status ? ` with ${status}` : '.'}` : status;
}

/** `result` is that of the latest lookup. The table may still be an earlier one's. */
export function shownOf(
  table: Table | undefined,
  result?: LookupResult,
  activity: Activity = { kind: 'done' },
  isNamePending = false,
): Shown {
  const isBusy =
    activity.kind === 'running'
      ? isNamePending || !(result && isFinal(result))
      : isNamePending && activity.kind === 'done';
  const trouble = activity.kind === 'failed' ? activity.failure : result && troubleOf(result);
  const status = statusOf(table, isBusy, activity.kind === 'cancelled');
  const since = table?.comparing?.runningSince;
  if (isBusy || since === undefined) return { table, activity, isBusy, trouble, status };
  return { table, activity: { kind: 'running', since }, isBusy: true, trouble, status };
}
