// What the user has chosen, and the question that it makes.
import { bothSides } from '../../entries/entry';
import { wordsTyped } from '../../entries/words';
import { LONGEST_REQUEST } from '../../evidence/leads';
import { type Centre, NO_ENTRY_CHOICES, type Question } from '../../lookup/question';
import { defaultsIn, type SettingsIn, settingsIn } from '../../settings/table';
import type { DataViewClient } from '../host';

/** These quote the log or concern one entry, so they are never saved, and the page's next entry starts without them. */
interface EntryChoices extends Pick<Question, 'ids' | 'hidden' | 'further'> {
  /** As typed into Find. */
  find: string;
  onlyMatching: boolean;
}

export type Choices = SettingsIn<'view' | 'panel'> & EntryChoices;

/** The saved settings, with those of `carried` in their place. */
export function firstChoices(dataView?: DataViewClient, carried: object = {}): Choices {
  const settings = settingsIn({ ...dataView?.saved(), ...carried }, 'view', 'panel');
  return { ...defaultsIn('view', 'panel'), ...settings, ...NO_ENTRY_CHOICES, find: '', onlyMatching: false };
}

export function questionOf(choices: Choices, centre: Centre): Question {
  const { find, onlyMatching, ...asked } = choices;
  const { wanted, unwanted } = wordsTyped(find);
  const kept = { wanted: onlyMatching ? wanted : [], unwanted };
  const words = kept.wanted.length + unwanted.length > 0 ? kept : undefined;
  // A request is shown whole, whatever the counts.
  const counts = bothSides((side) => (choices.onlyRelated ? LONGEST_REQUEST : choices[side]));
  return { ...asked, ...counts, centre, words, needsAllFields: wanted.length > 0 };
}
