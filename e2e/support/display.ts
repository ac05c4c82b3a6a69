// A screen of the test's own, for what the browser draws outside any page.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const SCREEN = { width: 1440, height: 1000 };

export interface Point {
  x: number;
  y: number;
}

export interface Display extends AsyncDisposable {
  /** For a program that is to open its windows here. */
  env: NodeJS.ProcessEnv;
  xdotool(...args: (string | number)[]): Promise<string>;
  /** Takes a picture, and returns the way to ask it whether a pixel is white. */
  look(): (point: Point) => boolean;
}

export const canStartDisplay = (): boolean => ['Xvfb', 'xdotool'].every((tool) => !spawnSync(tool, ['-help']).error);

/** Xvfb picks a free display number, and keeps its pixels in `folder` as an XWD file. */
export async function startDisplay(folder: string): Promise<Display> {
  const size = `${SCREEN.width}x${SCREEN.height}x24`;
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', size, '-fbdir', folder, '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(server, 'exit');
  const [number] = await Promise.race([once(server.stdout, 'data'), ended]);
  if (!Buffer.isBuffer(number)) throw new Error(`Xvfb ended with ${number}.`);
  const env = {
    ...process.env,
    DISPLAY: `:${Number.parseInt(number.toString(), 10)}`,
    // Keeps the windows off the desktop of whoever runs the tests, and free of its theme.
    WAYLAND_DISPLAY: undefined,
    XDG_SESSION_TYPE: 'x11',
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
  };
  return {
    env,
    xdotool: async (...args) => (await promisify(execFile)('xdotool', args.map(String), { env })).stdout,
    look() {
      const pixels = readFileSync(join(folder, 'Xvfb_screen0')).subarray(-SCREEN.width * SCREEN.height * 4);
      return ({ x, y }) => pixels.readUIntLE((y * SCREEN.width + x) * 4, 3) === 0xffffff;
    },
    async [Symbol.asyncDispose]() {
      server.kill();
      await ended;
    },
  };
}
