// OpenSearch Dashboards sends a PPL query by a route of its own. Its neighbours are read by the ordinary strategy.
import { dig, stringOf, tryParse } from '../../entries/json';
import { sentSearch } from './parts';
import type { Protocol } from './protocol';
import { strategy } from './strategy';

export const ppl: Protocol = {
  ...strategy,
  name: 'ppl',
  path: /^(.*)\/api\/enhancements\/search\/ppl$/,
  readRequest(request, [basePath = '']) {
    const query = dig(tryParse(request), 'query');
    const [text, dataset] = [stringOf(dig(query, 'query')), dig(query, 'dataset')];
    const [type, id, index = '', timeField] = ['type', 'id', 'title', 'timeFieldName'].map((name) =>
      stringOf(dig(dataset, name)),
    );
    if (text === undefined || (type && !['INDEX_PATTERN', 'INDEXES'].includes(type))) return [];
    const dataSourceId = stringOf(dig(dataset, 'dataSource', 'id')) || undefined;
    const search = sentSearch({ basePath, protocol: 'ppl', strategy: 'opensearch', dataSourceId }, { index }, {});
    return [
      { ...search, piped: { language: 'PPL', text, timeField, viewId: type === 'INDEX_PATTERN' ? id : undefined } },
    ];
  },
};
