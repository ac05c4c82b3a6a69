import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isModern } from '../flavours';
import type { Hit } from './hit';
import { flavour, subject } from './host';
import { contextLink, documentLink, type Link } from './links';
import type { ListProps } from './list-props';
import { navigate } from './navigation';

function RowLink({ link, text }: { link: Link; text: string }): JSX.Element {
  // A redirect link arrives after the first render, and until then the previous entry's stays in place.
  const [late, setLate] = useState<string>();
  useEffect(() => setLate(link.href), [link.href]);

  function follow(event: MouseEvent): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    navigate(link.target);
  }

  const isNamed = flavour.layout === 'table' || flavour.layout === 'grid';
  return (
    <a
      href={isModern(flavour) ? late : link.href}
      onClick={follow}
      {...subject(isNamed ? 'docTableRowAction' : undefined)}
    >
      {text}
    </a>
  );
}

export function RowLinks({ list: { view, columns, filters }, hit }: { list: ListProps; hit: Hit }): JSX.Element | null {
  if (hit._id === undefined) return null;
  const context = view.timeField && (
    <RowLink key="context" link={contextLink(view.id, hit, columns, filters)} text="View surrounding documents" />
  );
  const single = <RowLink key="single" link={documentLink(view.id, hit)} text="View single document" />;
  return <div class="si-bar">{flavour.layout === 'grid' ? [single, context] : [context, single]}</div>;
}
