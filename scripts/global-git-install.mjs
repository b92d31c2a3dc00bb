// Works around a fault in `npm install -g GIT_URL`, seen in npm 11. To build a git package, npm runs a second npm in a
// temporary clone. That one inherits -g, so it replaces the half-installed package with a link to the clone, which is
// then deleted. `prepare` runs twice there: under the second npm, and then under the first, before it packs the clone.
import { copyFileSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global, npm_config_global_prefix = '', _PACOTE_NO_PREPARE_ } = process.env;
const target = join(npm_config_global_prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/roadfront');

export const isGlobalGitInstall = npm_config_global === 'true' && basename(process.cwd()).startsWith('git-clone');
export const isUnderSecondNpm = _PACOTE_NO_PREPARE_ !== undefined;

/** Puts a folder back in place of the link. */
export function restoreFolder() {
  if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(target) !== process.cwd()) return;
  unlinkSync(target);
  mkdirSync(target, { recursive: true });
}

/** The dependencies that the first npm had unpacked went with the folder. `install` takes a folder and more flags. */
export function restoreDependencies(install) {
  if (!lstatSync(target, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const file of ['package.json', 'package-lock.json']) copyFileSync(file, join(target, file));
  install(target, '--omit=dev');
}
