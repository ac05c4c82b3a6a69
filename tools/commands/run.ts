import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, resolve } from 'node:path';

export type Env = Record<string, string | undefined>;

/** Runs a program, the project's own tools included, with its output shown. Says whether it succeeded. */
export async function run(program: string, args: string[], env: Env = {}): Promise<boolean> {
  console.log(`\n$ ${[program, ...args].join(' ')}`);
  const PATH = `${resolve('node_modules/.bin')}${delimiter}${process.env.PATH}`;
  const child = spawn(program, args, {
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...process.env, PATH, ...env },
  });
  const [code] = await once(child, 'exit');
  return code === 0;
}

export async function build(): Promise<void> {
  if (!(await run('npm', ['run', '--silent', 'build']))) throw new Error('The build failed, for the reason above.');
}
