import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Plugin } from 'esbuild';
import type TypeScript from 'typescript';

/**
 * Compiles with the app's own TypeScript where `emitDecoratorMetadata` is set. esbuild emits no types, and a model that
 * relies on them would read differently here and in the app.
 */
export function emittedMetadata(configFile: string): Plugin {
  return {
    name: 'emitted-metadata',
    setup(bundler) {
      bundler.onLoad({ filter: /\.[cm]?tsx?$/ }, async ({ path }) => {
        const source = await readFile(path, 'utf8');
        const ts = /(^|[\s{;])@\w+\(/.test(source) ? typeScriptBeside(configFile) : undefined;
        const options = ts && compilerOptionsFor(path, ts);
        if (!ts || !options?.emitDecoratorMetadata || !options.experimentalDecorators) return undefined;
        // One file alone cannot tell an imported interface from a class. In CommonJS, importing one does no harm.
        const compilerOptions = { ...options, module: ts.ModuleKind.CommonJS, verbatimModuleSyntax: false };
        const fileName = path.replace(/\.mts$/, '.ts');
        return {
          contents: ts.transpileModule(source, { fileName, compilerOptions }).outputText,
          loader: 'ts',
        };
      });
    },
  };
}

function typeScriptBeside(file: string): typeof TypeScript | undefined {
  try {
    const ts = createRequire(file)('typescript') as Partial<typeof TypeScript>;
    return ts.transpileModule && (ts as typeof TypeScript);
  } catch {
    return undefined;
  }
}

function compilerOptionsFor(file: string, ts: typeof TypeScript): TypeScript.CompilerOptions | undefined {
  const tsconfig = ts.findConfigFile(dirname(file), (path) => ts.sys.fileExists(path));
  // Only the options are wanted, so no folder is searched for source files.
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return tsconfig === undefined
    ? undefined
    : ts.getParsedCommandLineOfConfigFile(tsconfig, {}, host)?.options;
}
