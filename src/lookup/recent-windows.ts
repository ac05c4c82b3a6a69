// Lets the evidence start from a window as soon as the worker has read it. The tab is busy drawing then, and could not ask.
import { SECOND } from '../entries/time';

const KEPT_FOR = 5 * SECOND;

export class RecentWindows<Window> {
  constructor(
    private readonly owner = '',
    private readonly kept = new Map<string, Promise<Window | undefined>>(),
  ) {}

  /** The part that one tab's searches of one data view may use. */
  of(owner: string): RecentWindows<Window> {
    return new RecentWindows(owner, this.kept);
  }

  keep(request: object, reading: Promise<Window>): void {
    const [key, window] = [this.keyOf(request), reading.catch(() => undefined)];
    this.kept.set(key, window);
    void window.then(() => setTimeout(() => this.kept.get(key) === window && this.kept.delete(key), KEPT_FOR));
  }

  /** Undefined if it failed, or was read by a worker that has since been stopped. */
  async get(request: object): Promise<Window | undefined> {
    return this.kept.get(this.keyOf(request));
  }

  private keyOf(request: object): string {
    return this.owner + JSON.stringify(request);
  }
}
