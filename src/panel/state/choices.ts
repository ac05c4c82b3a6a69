// What the user has chosen, and the question that it makes.
import { bothSides, type Sides } from '../../entries/entry';
import { wordsTyped } from '../../entries/words';
import { type Centre, NO_ENTRY_CHOICES, type Question } from '../../lookup/question';
import { defaultsIn, type SettingsIn, settingsIn } from '../../settings/table';
import type { DataViewClient } from '../host';

/** These quote the log or concern one entry, so they are never saved, and the page's next entry starts without them. */
interface EntryChoices extends Pick<Question, 'ids' | 'hidden' | 'further'> {
  /** As typed into Find. */
  find: string;
  onlyMatching: boolean;
  /** Counts that were set while only related entries are shown. */
  relatedCounts?: Sides<number>;
}

export type Choices = SettingsIn<'view' | 'panel'> & EntryChoices;

const RELATED_A_SIDE = 50;

/** The saved settings, with those of `carried` in their place. */
export function firstChoices(dataView?: DataViewClient, carried: object = {}): Choices {
  const settings = settingsIn({ ...dataView?.saved(), ...carried }, 'view', 'panel');
  return { ...defaultsIn('view', 'panel'), ...settings, ...NO_ENTRY_CHOICES, find: '', onlyMatching: false };
}

/** A request is rarely as short as a window, so the counts are larger while it is shown. */
export function countsOf(choices: Choices): Sides<number> {
  if (!choices.onlyRelated) return bothSides((side) => choices[side]);
  return choices.relatedCounts ?? bothSides((side) => Math.max(choices[side], RELATED_A_SIDE));
}

export function questionOf(choices: Choices, centre: Centre): Question {
  const { find, onlyMatching, relatedCounts: _, ...asked } = choices;
  const { wanted, unwanted } = wordsTyped(find);
  const kept = { wanted: onlyMatching ? wanted : [], unwanted };
  const words = kept.wanted.length + unwanted.length > 0 ? kept : undefined;
  return { ...asked, ...countsOf(choices), centre, words, needsAllFields: wanted.length > 0 };
}
