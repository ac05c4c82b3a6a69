// On the options page: exports the settings to a file, and imports one after showing what it would change.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { download } from '../download';
import type { SavedView, Settings } from './store';
import { choicesText } from './summary';
import { changesFrom, LARGEST_FILE, readTeamFile, writeTeamFile } from './team-file';

interface Props {
  settings: Settings;
  /** Those that are enabled and granted. */
  workingSites: string[];
  onEnable: (origin: string) => void;
}

interface Import {
  sites: string[];
  /** Unset once they have been saved. */
  changes?: SavedView[];
}

function Change({ view, settings }: { view: SavedView; settings: Settings }): JSX.Element {
  const before = choicesText(settings.view(view.address, view.id), view.settings);
  return (
    <li>
      <div>
        <strong>{view.settings.title ?? view.id}</strong> on {view.address}
        <div class="quiet">
          Sets {choicesText(view.settings)}
          {before && `, in place of ${before}`}
        </div>
      </div>
    </li>
  );
}

export function TeamFile({ settings, workingSites, onEnable }: Props): JSX.Element {
  const opened = useSignal<Import | undefined>(undefined);
  const outcome = useSignal<{ status?: string; problem?: string }>({});
  const { changes, sites = [] } = opened.value ?? {};
  const isNew = (origin: string): boolean => !workingSites.includes(origin);

  const exportFile = (): void => {
    const { text, patterns } = writeTeamFile(settings);
    download('vicinity-settings.json', 'application/json', text);
    const leftOut = patterns > 0 ? ' Patterns with <value> were left out, since they quote the log.' : '';
    outcome.value = { status: `Exported.${leftOut}` };
  };
  const openFile = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files ?? [];
    // Choosing the same file again, once it has been corrected, must count as a change.
    input.value = '';
    if (!file) return;
    const read = await file
      .slice(0, LARGEST_FILE + 1)
      .arrayBuffer()
      .then(
        (bytes) => readTeamFile(new Uint8Array(bytes)),
        (error: unknown) => ({ problem: `It could not be read: ${error}` }),
      );
    [opened.value, outcome.value] = [undefined, {}];
    if ('problem' in read) {
      outcome.value = { problem: `Nothing was imported from ${file.name}. ${read.problem}` };
      return;
    }
    const found = changesFrom(read, ({ address, id }) => settings.view(address, id));
    if (found.length > 0 || read.sites.some(isNew)) opened.value = { sites: read.sites, changes: found };
    else outcome.value = { status: `You already have all that is in ${file.name}.` };
  };
  const apply = async (views: SavedView[]): Promise<void> => {
    try {
      await settings.saveViews(views);
      opened.value = { sites };
      outcome.value = {
        status: `Imported.${sites.some(isNew) ? ' The browser asks about each site as you allow it.' : ''}`,
      };
    } catch (error) {
      outcome.value = { problem: `The settings could not be saved: ${error}` };
    }
  };

  return (
    <section aria-label="Share with your team">
      <p class="quiet">
        The file holds your sites and each data view’s choices, and no log text. Importing one deletes nothing.
      </p>
      <div class="actions">
        <button type="button" onClick={exportFile}>
          Export settings
        </button>
        <label for="import">Import settings</label>
        <input
          id="import"
          type="file"
          accept=".json,application/json"
          onChange={(event) => openFile(event.currentTarget)}
        />
      </div>
      {outcome.value.status && <p role="status">{outcome.value.status}</p>}
      {outcome.value.problem && <p role="alert">{outcome.value.problem}</p>}
      {opened.value && (
        <ul aria-label="Changes">
          {sites.filter(isNew).map((origin) => (
            <li key={origin}>
              <div>
                <strong>{origin}</strong>
                <div class="quiet">A new site, which you will be asked to allow</div>
              </div>
              {!changes && (
                <button type="button" aria-label={`Allow ${origin}`} onClick={() => onEnable(origin)}>
                  Allow
                </button>
              )}
            </li>
          ))}
          {changes?.map((view, at) => (
            <Change key={at} view={view} settings={settings} />
          ))}
        </ul>
      )}
      {changes && (
        <div class="actions">
          <button type="button" class="primary" onClick={() => apply(changes)}>
            Import
          </button>
          <button
            type="button"
            onClick={() => {
              opened.value = undefined;
            }}
          >
            Cancel
          </button>
        </div>
      )}
    </section>
  );
}
