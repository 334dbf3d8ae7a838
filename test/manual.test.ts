import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const textOf = (page: string) => readFileSync(resolve(root, page), 'utf8');

/** A block that starts with `// name.ts` is a file of its own. The other blocks of a page form one file. */
function filesOf(page: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const [, code] of textOf(page).matchAll(/^```ts\n(.*?)^```/gms)) {
    const name = /^\/\/ (\w+\.ts)\b/.exec(code!)?.[1] ?? 'page.ts';
    files.set(name, (files.get(name) ?? '') + code);
  }
  return files;
}

function problemsIn(files: Map<string, string>): string[] {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const host = ts.createCompilerHost(options);
  host.fileExists = (path) => files.has(path) || ts.sys.fileExists(path);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  host.directoryExists = undefined;
  const ambient = fileNames.filter((path) => path.endsWith('.d.ts'));
  const program = ts.createProgram([...files.keys(), ...ambient], options, host);
  return [...files.keys()]
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((problem) => ts.formatDiagnostic(problem, host));
}

it('has code blocks that type-check', { timeout: 180_000 }, () => {
  const models = filesOf('README.md').get('models.ts')!;
  const files = pages.flatMap((page) =>
    [['models.ts', models] as const, ...filesOf(page)].map(
      ([name, code]) => [join(root, `${page}-code`, name).replaceAll('\\', '/'), code] as const,
    ),
  );
  expect(files.length).toBeGreaterThan(pages.length);
  expect(problemsIn(new Map(files))).toEqual([]);
});

it.each(pages)('has links in %s that lead somewhere', (page) => {
  const anchorsOf = (path: string) =>
    Array.from(textOf(path).matchAll(/^#+ (.+)$/gm), ([, title]) =>
      title!.toLowerCase().replaceAll(' ', '-'),
    );
  const broken = Array.from(textOf(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)).filter(
    ([, path, anchor]) => {
      if (path?.startsWith('https://')) return false;
      const target = path ? resolve(root, dirname(page), path) : page;
      return !existsSync(resolve(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
