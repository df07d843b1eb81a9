// Compiles each shared/**/assembly/index.ts (AssemblyScript, SIMD) to a kernel.generated.ts beside that
// folder. The bytes live in a module so that Node, workers, the browser and tests all load them alike.
import asc from 'assemblyscript/asc';
import { existsSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const shared = fileURLToPath(new URL('../shared', import.meta.url));
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

for (const entry of readdirSync(shared, { recursive: true })) {
  if (path.basename(entry) !== 'assembly') continue;
  const folder = path.join(shared, entry);
  const target = path.join(folder, '../kernel.generated.ts');
  const newestSource = Math.max(
    ...readdirSync(folder).map((name) => statSync(path.join(folder, name)).mtimeMs),
  );
  if (existsSync(target) && statSync(target).mtimeMs > newestSource) continue;

  const { error, stderr } = await asc.main(
    ['index.ts', '--baseDir', folder, '-o', 'kernel.wasm', ...OPTIONS],
    {
      writeFile: (_name, bytes) =>
        writeFileSync(target, `export default new Uint8Array([${bytes.join(',')}]);\n`),
    },
  );
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
}
