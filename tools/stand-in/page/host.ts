import type { BootData } from '../boot-data';
import { FLAVOURS, initials } from '../flavours';

const boot = JSON.parse(document.querySelector('body > [data]')?.getAttribute('data') ?? '') as BootData;
const uiSettings = boot.uiSettings ?? boot.legacyMetadata?.uiSettings;

export const flavour = FLAVOURS[boot.standIn.flavour];
export const hasSelectors = boot.standIn.selectors;
export const brand = initials(flavour);

export function setting<Value>(name: string): Value {
  return (uiSettings?.user[name]?.userValue ?? uiSettings?.defaults[name]?.value) as Value;
}

const zoneSetting = setting<string>('dateFormat:tz');
export const timeZone = zoneSetting === 'Browser' ? Intl.DateTimeFormat().resolvedOptions().timeZone : zoneSetting;

/** Attributes that the real markup has. The stand-in's own styles and behaviour never depend on them. */
export function known<Attributes extends object>(attributes: Attributes): Partial<Attributes> {
  return hasSelectors ? attributes : {};
}

export const subject = (name: string | undefined): { 'data-test-subj'?: string } => known({ 'data-test-subj': name });

/** The stand-in's own class, and beside it one that the real markup has. */
export const classes = (own: string, real?: string | false): string => (hasSelectors && real ? `${own} ${real}` : own);

/** An element name from Kibana's Angular days. */
export const tag = (name: string): 'div' => (hasSelectors ? (name as 'div') : 'div');
