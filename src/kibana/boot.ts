// Reads the version and settings that Kibana embeds in its HTML.
import { dig, listOf, stringOf, tryParse } from '../entries/json';
import { type KibanaSettings, readSettings } from './metadata';

export interface Boot {
  product: 'Kibana' | 'OpenSearch Dashboards';
  version: string;
  settings: KibanaSettings;
}

const BOOT_ELEMENT = 'kbn-injected-metadata, osd-injected-metadata, kbn-initial-state';

/** The app removes this element as it starts, so it must be found while the page loads. */
export function bootElement(document: Document): Promise<Element | null> {
  return new Promise((resolve) => {
    const look = (): void => {
      const element = document.querySelector(BOOT_ELEMENT);
      if (!element && document.readyState === 'loading') return;
      observer.disconnect();
      resolve(element);
    };
    const observer = new MutationObserver(look);
    observer.observe(document, { childList: true, subtree: true });
    document.addEventListener('readystatechange', look, { once: true });
    look();
  });
}

export function readBoot(element: Element): Boot {
  const data = tryParse(element.getAttribute('data') ?? '');
  const settings = dig(data, 'legacyMetadata', 'uiSettings') ?? dig(data, 'uiSettings');
  const isOsd = element.localName.startsWith('osd');
  const version = stringOf(dig(data, 'version')) ?? 'unknown';
  const security = listOf(dig(data, 'uiPlugins')).find((plugin) => dig(plugin, 'id') === 'securityDashboards');
  return {
    product: isOsd ? 'OpenSearch Dashboards' : 'Kibana',
    version,
    settings: {
      ...readSettings(dig(settings, 'user')),
      hasDataExplorer: isOsd && version.localeCompare('2.10', 'en', { numeric: true }) >= 0,
      hasTenants: dig(security, 'config', 'multitenancy', 'enabled') === true,
    },
  };
}
