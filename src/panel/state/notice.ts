import { signal } from '@preact/signals';
import { createContext } from 'preact';
import { copyText } from '../export/clipboard';

const SHOWN_FOR = 4000;

/** A passing word in the status line, such as "Copied". */
export class Notice {
  readonly text = signal('');
  private timer?: ReturnType<typeof setTimeout>;

  async copy(text: string, what: string): Promise<void> {
    this.text.value = (await copyText(text)) ? `Copied ${what}` : 'The browser refused to copy';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.text.value = '';
    }, SHOWN_FOR);
  }
}

export const NoticeContext = createContext(new Notice());
