// What an id could name, going by its own entry alone.

import { chosenValue, prefixPartOf } from '../entries/chosen-field';
import { type CorrelationId, distinctIds, extendsId, hasId, idsIn, mayBeFrom } from '../entries/correlation-ids';
import type { Entry } from '../entries/entry';
import { oncePer } from '../entries/memo';
import { carrierOf, namesNoRequest, namesRequest, namesSpan, soundsLikeId } from './hints';
import { connectionOf, sourceFieldsOf } from './streams';

/** Best first: an id that is called a request's, a long one, a connection's, a short one, and any other number. */
export const ID_KINDS = ['request', 'long', 'connection', 'short', 'number'] as const;
export type IdKind = (typeof ID_KINDS)[number];

/** Too long to be shared by chance. */
export const isLong = ({ form }: CorrelationId): boolean => form === 'random';

export function kindOf(id: CorrelationId, entry: Entry): IdKind {
  if (carrierOf(id) === 'connection') return 'connection';
  if (namesRequest(id) && !idsIn(entry).some((other) => extendsId(other, id))) return 'request';
  if (isLong(id)) return 'long';
  return soundsLikeId(id) || (id.form === 'named' && !id.isWhole) ? 'short' : 'number';
}

/** The ids of an entry that could name its request, the most promising first. */
export const candidatesOf = oncePer((entry: Entry): CorrelationId[] => {
  const connection = connectionOf(entry);
  const isInSource = (id: CorrelationId): boolean =>
    isLong(id) && sourceFieldsOf(entry).some(({ value }) => value.includes(id.text));
  const isCarrier = (id: CorrelationId): boolean =>
    carrierOf(id) !== undefined && !(isLong(id) && carrierOf(id) === 'connection');
  const ids = idsIn(entry).filter((id) => !namesNoRequest(id) && !isCarrier(id) && !isInSource(id));
  // Where a text repeats a field, the field is the better account of the id.
  const rankOf = oncePer((id: CorrelationId) => 2 * ID_KINDS.indexOf(kindOf(id, entry)) - Number(id.isWhole));
  return distinctIds([...(connection ? [connection] : []), ...ids].sort((a, b) => rankOf(a) - rankOf(b)));
});

/** The id that is called a request's, or else has the 16 or 32 hex digits that tracers write. */
export const traceIdOf = oncePer((entry: Entry): CorrelationId | undefined =>
  candidatesOf(entry).find(
    (id) => kindOf(id, entry) === 'request' || (/^(?:[\da-f]{16}){1,2}$/.test(id.text) && !namesSpan(id)),
  ),
);

/** Whether an entry has another id where this id stands. With no word before it, only one of its length counts. */
export function hasRival(entry: Entry, id: CorrelationId): boolean {
  const standsAlike = ({ position, form, text }: CorrelationId): boolean =>
    position === id.position &&
    form === id.form &&
    (!position.endsWith(' ') || (isLong(id) && text.length === id.text.length));
  const hasPosition = prefixPartOf(id.field)
    ? chosenValue(entry, id.field) !== undefined
    : idsIn(entry).some(standsAlike);
  return hasPosition && mayBeFrom(entry, id.sourceFields) && !hasId(entry, id);
}
