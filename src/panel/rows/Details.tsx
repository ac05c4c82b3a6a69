import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useContext, useEffect, useMemo, useRef } from 'preact/hooks';
import { prefixFieldsOf } from '../../entries/chosen-field';
import { type Entry, entryKey, isRounded, refOf } from '../../entries/entry';
import { distinctLeavesOf } from '../../entries/fields';
import { type Json, stringifyExact } from '../../entries/json';
import { couldBeAt } from '../../entries/line';
import { linePatternOf } from '../../entries/line-pattern';
import type { Pointed } from '../../entries/pointing';
import { readingOf } from '../../entries/reading';
import { type Failure, failureOf } from '../../search/search';
import { Alert } from '../Alert';
import { NoticeContext } from '../state/notice';
import type { PanelStore } from '../state/panel-store';
import { MARKER_KEY, type Table } from '../state/table';
import { counted, fullTime } from '../text/format';
import { shownText, visibleBlock, visibleLine } from '../text/visible';
import { tieText } from '../text/wording';
import { copyValue } from './copy-value';
import { FindValue } from './FindValue';
import { pointedBy, steppedTo } from './pointer';
import { takePointed } from './take-pointed';

interface Props {
  store: PanelStore;
  table: Table;
  entry: Entry;
}

const VALUE_LENGTH = 5000;
const FIELDS_AT_ONCE = 100;

function Field({ store, entry, name, value }: Omit<Props, 'table'> & { name: string; value: Json }): JSX.Element {
  const notice = useContext(NoticeContext);
  const { selection } = store;
  const text = shownText(value);
  const shown = visibleBlock(text.slice(0, VALUE_LENGTH));
  const point = (pointed: Pointed | undefined): void => selection.point(entry, pointed && { ...pointed, field: name });
  const onKeyDown = (event: KeyboardEvent): void => {
    const own = selection.pointed.value?.field === name ? selection.pointed.value : undefined;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.toLowerCase() === 'v') point(steppedTo(shown, own, event.key === 'v' ? 1 : -1));
    else if (event.key === 'Enter' && own) takePointed(store);
    else return;
    event.preventDefault();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: its buttons hold the focus
    <div onKeyDown={onKeyDown} onClick={(event) => point(pointedBy(event))}>
      <dt>
        {name === '_id' || name === '_index' ? (
          name
        ) : (
          <button
            type="button"
            class="link"
            title="Show this for the neighbours"
            onClick={() => store.choose({ field: name })}
          >
            {visibleLine(name) || '""'}
          </button>
        )}
      </dt>
      <dd>
        <span
          data-words={name === '_id' || name === '_index' ? undefined : ''}
          class={typeof value === 'string' ? 'value' : 'value literal'}
        >
          {shown}
        </span>
        {text.length > VALUE_LENGTH && (
          <span class="tag">cut from {counted(text.length, 'character')}; a copy has all</span>
        )}
        {isRounded(entry, name) && <span class="tag">rounded</span>}
        <button
          type="button"
          class="copy"
          aria-label={`Copy ${visibleLine(name)}`}
          title="Copy value"
          onClick={() => copyValue(notice, entry, name, value)}
        />
      </dd>
    </div>
  );
}

/** The whole of an opened entry. A long window holds only the shown fields, so the rest is fetched now. */
export function Details({ store, table, entry: opened }: Props): JSX.Element {
  const { selection, dataView } = store;
  const notice = useContext(NoticeContext);
  const box = useRef<HTMLDivElement>(null);
  const fetched = useSignal<{ entry?: Entry; failure?: Failure }>({});
  const attempt = useSignal(0);
  const limit = useSignal(FIELDS_AT_ONCE);
  const filter = useSignal('');
  useEffect(() => {
    box.current?.scrollIntoView({ block: 'nearest' });
    if (opened.whole) return undefined;
    const cancel = new AbortController();
    fetched.value = {};
    store
      .runner?.('entry', () => refOf(opened), cancel.signal)
      .then(
        (entry) => ({ entry }),
        (error: unknown) => ({ failure: failureOf(error) }),
      )
      .then((outcome) => {
        if (!cancel.signal.aborted) fetched.value = outcome;
      });
    return () => cancel.abort();
  }, [attempt.value]);

  const entry = fetched.value.entry ?? opened;
  const all = useMemo(
    (): [string, Json][] => [
      ...distinctLeavesOf(entry),
      ...prefixFieldsOf(entry).map(({ field, text }): [string, Json] => [field, text]),
      ['_index', entry.index],
      ['_id', entry.id],
    ],
    [entry],
  );
  const fields = all.filter(([name]) => name.toLowerCase().includes(filter.value.trim().toLowerCase()));
  const row = table.rows.find(({ key }) => key === entryKey(entry));
  const isAnchor = store.anchor !== undefined && entryKey(store.anchor) === entryKey(entry);
  // The marker of another data view holds an entry that this one cannot find.
  const isForeign = isAnchor && table.rows.some(({ key }) => key === MARKER_KEY);
  const link = isForeign ? undefined : dataView?.entryUrl(entry);
  const pattern = linePatternOf(entry).text;
  const close = (): void => {
    box.current?.parentElement?.querySelector<HTMLElement>('[role=grid]')?.focus();
    selection.opened.value = undefined;
  };
  const hide = (): void => {
    close();
    store.choose({ hidden: [...new Set([...store.choices.value.hidden, pattern ?? ''])] });
  };
  const { failure } = fetched.value;
  const [written, pointed] = [readingOf(entry).prefix.time, selection.pointed.value];

  return (
    // biome-ignore lint/a11y/useSemanticElements: this groups no form controls
    <div ref={box} class="details" role="group" aria-label="Opened entry" aria-busy={!entry.whole && !failure}>
      <div class="bar">
        <strong>{fullTime(entry, table.timeZone)}</strong>
        {written && !couldBeAt(written, entry.ms) && (
          <span class="other-time">The line itself says {visibleLine(written)}</span>
        )}
        {row?.isTied && <span class="quiet">{tieText(row)}</span>}
        {!isAnchor && (
          <button type="button" class="link" onClick={() => store.anchorOn(entry)}>
            Centre on this entry
          </button>
        )}
        {link && (
          <a href={link} target="_blank" rel="noreferrer">
            Open in Kibana
          </a>
        )}
        {pattern !== undefined && (
          <button type="button" class="link" onClick={hide}>
            Hide entries like this
          </button>
        )}
        <button
          type="button"
          class="link"
          disabled={!entry.whole}
          onClick={() => notice.copy(stringifyExact(entry.source, 2), 'the entry')}
        >
          Copy JSON
        </button>
        {all.length > 20 && (
          <input
            type="search"
            aria-label="Filter by name"
            placeholder="Filter by name"
            onInput={(event) => {
              filter.value = event.currentTarget.value;
            }}
          />
        )}
        <button type="button" class="link last" onClick={close}>
          Close
        </button>
        {pointed?.field !== undefined && <FindValue pointed={pointed} onTake={() => takePointed(store)} />}
      </div>
      {failure && <Alert failure={failure} onRetry={() => attempt.value++} />}
      <dl>
        {fields.slice(0, limit.value).map(([name, value]) => (
          <Field key={name} entry={entry} name={name} value={value} store={store} />
        ))}
      </dl>
      {fields.length > limit.value && (
        <div class="bar">
          <button
            type="button"
            class="link"
            onClick={() => {
              limit.value += FIELDS_AT_ONCE;
            }}
          >
            Show more of {counted(fields.length, 'field')}
          </button>
        </div>
      )}
    </div>
  );
}
