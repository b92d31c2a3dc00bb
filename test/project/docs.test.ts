import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';
import { parseOnly } from '../support/parse-only.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const pages = ['.', 'docs', 'deploy', 'examples'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

const FENCED = /^ *```(\w*)\n([\s\S]*?)^ *```/gm;
const proseOf = (page: string) => read(page).replace(FENCED, '');
const shellLinesOf = (page: string) =>
  [...read(page).matchAll(FENCED)]
    .filter(([, language]) => /^(sh|bash|shell|console)$/.test(language))
    .flatMap(([, , text]) => text.replaceAll('\\\n', ' ').split('\n'));

function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The arguments of a line's `roadfront` command, up to any redirection or comment. */
function argumentsIn(line: string): string[] | undefined {
  const rest = line.match(/^\s*(?:\$ )?(?:\w+=\S+ )*(?:npx )?roadfront (.*)/)?.[1];
  const words = rest?.split(/\s[#|&;>]|\s2>/)[0].match(/(?:"[^"]*"|'[^']*'|\S)+/g);
  return words?.map((word) => word.replace(/["']/g, ''));
}

describe.each(pages)('%s', (page) => {
  it('links only to files and headings that exist', () => {
    const links = [...proseOf(page).matchAll(/\]\((?![a-z]+:)([^)#\s]*)#?([^)\s]*)\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return (
        !existsSync(join(ROOT, target)) || (anchor && target.endsWith('.md') && !anchorsOf(target).includes(anchor))
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });

  it('shows only commands that parse, on examples that exist', async () => {
    const { scripts } = JSON.parse(read('package.json'));
    for (const line of shellLinesOf(page)) {
      const args = argumentsIn(line);
      if (args && !args.some((arg) => /^--(help|version)$/.test(arg)))
        await expect(parseOnly(args), line).resolves.toBeDefined();
      for (const [, script] of line.matchAll(/npm run ([\w:-]+)/g)) expect(scripts, line).toHaveProperty([script]);
      for (const [path] of line.matchAll(/(?<![\w/.])(examples|bench|scripts)\/[\w./-]+/g))
        expect(existsSync(join(ROOT, path)), line).toBe(true);
    }
  });
});

it('the manual names every flag', () => {
  const help = Object.values(JSON.parse(read('dist/cli/help.json'))).join('\n');
  const manual = pages.map(read).join('\n');
  const flags = new Set(help.match(/(?<=^ +(-h, )?)--[a-z-]+/gm));
  expect(flags.size).toBeGreaterThan(30);
  expect([...flags].filter((flag) => !new RegExp(`${flag}(?![a-z-])`).test(manual))).toEqual([]);
  expect(pages.flatMap(shellLinesOf).filter(argumentsIn).length).toBeGreaterThan(10);
});

it('the manual is under 20,000 words', () => {
  const manual = pages.filter((page) => page === 'README.md' || dirname(page) === 'docs');
  expect(manual.length).toBeGreaterThan(10);
  expect(manual.flatMap((page) => read(page).match(/\S+/g)).length).toBeLessThan(20_000);
});
