import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const JVM_FOLDER = '/usr/lib/jvm';

interface Java {
  home: string;
  major: number;
}

/** Lets a caller skip one engine and carry on with the others. */
export class JavaTooOldError extends Error {}

function inspect(executable: string): Java[] {
  const { stderr } = spawnSync(executable, ['-XshowSettings:properties', '-version'], { encoding: 'utf8' });
  const home = /java\.home = (.+)/.exec(stderr ?? '')?.[1];
  const major = /java\.specification\.version = (?:1\.)?(\d+)/.exec(stderr ?? '')?.[1];
  return home && major ? [{ home, major: Number(major) }] : [];
}

/** The home of the oldest Java that is new enough: older engines need the security manager, which Java 24 disabled. */
export function findJava(minimum: number, engine: string): string {
  const homes = existsSync(JVM_FOLDER) ? readdirSync(JVM_FOLDER).map((name) => join(JVM_FOLDER, name)) : [];
  if (process.env.JAVA_HOME) homes.unshift(process.env.JAVA_HOME);
  const installed = [...homes.map((home) => join(home, 'bin', 'java')), 'java']
    .flatMap(inspect)
    .sort((a, b) => a.major - b.major);
  const fit = installed.find((java) => java.major >= minimum);
  if (fit) return fit.home;

  const advice = `Install Java ${minimum} (on Debian or Ubuntu: apt-get install openjdk-${minimum}-jdk-headless) or point JAVA_HOME at it.`;
  const newest = installed.at(-1);
  if (!newest) throw new Error(`${engine} needs Java, and none was found. ${advice}`);
  throw new JavaTooOldError(`${engine} needs Java ${minimum}, and the newest found is ${newest.major}. ${advice}`);
}
