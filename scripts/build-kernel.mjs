// Compiles src/kernel with AssemblyScript into a module that holds the binary, for Node and the report alike.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeIfChanged } from './write-if-changed.mjs';

const OUTPUT = 'src/shared/road/kernel-binary.ts';
const FLAGS = `--outFile kernel.wasm -O3 --noAssert --uncheckedBehavior always --runtime stub --use abort=
  --enable simd,threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 65536 --debug
  --disableWarning 112`.split(/\s+/);

// TypeScript and the linter reject decorators on functions, so the source spells this one as a comment.
const withDecorators = (source) => source.replaceAll(/^\/\/ @inline$/gm, '@inline');

export async function buildKernel() {
  const hash = createHash('sha256').update(FLAGS.join(' '));
  for (const path of readdirSync('src/kernel', { recursive: true }).sort())
    if (path.endsWith('.ts')) hash.update(readFileSync(`src/kernel/${path}`));
  const heading = `// Generated from src/kernel by scripts/build-kernel.mjs (${hash.digest('hex')}).`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(heading)) return;

  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error } = await main(['src/kernel/index.ts', ...FLAGS], {
    stderr: process.stderr,
    readFile: (name, base) => {
      const path = resolve(base, name);
      return existsSync(path) ? withDecorators(readFileSync(path, 'utf8')) : null;
    },
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
  });
  if (error) throw error;
  writeIfChanged(OUTPUT, `${heading}\nexport const KERNEL_BASE64: string = '${binary.toString('base64')}';\n`);
}
