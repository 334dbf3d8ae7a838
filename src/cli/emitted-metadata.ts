import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { Plugin } from 'esbuild';
import type TypeScript from 'typescript';

type Compiler = typeof TypeScript;

/**
 * Compiles with the app's own TypeScript where `emitDecoratorMetadata` is set. esbuild emits no types, and a model that
 * relies on them would read differently here and in the app.
 */
export function emittedMetadata(configFile: string): Plugin {
  const programs = new Map<string, TypeScript.Program | undefined>();

  function programFor(file: string, ts: Compiler): TypeScript.Program | undefined {
    const tsconfig = ts.findConfigFile(dirname(file), (path) => ts.sys.fileExists(path));
    if (tsconfig !== undefined && !programs.has(tsconfig))
      programs.set(tsconfig, emittingProgram(tsconfig, configFile, ts));
    return programs.get(tsconfig ?? '');
  }

  return {
    name: 'emitted-metadata',
    setup(bundler) {
      const ts = typeScriptBeside(configFile);
      if (!ts) return;
      bundler.onLoad({ filter: /\.[cm]?tsx?$/ }, ({ path }) => {
        const program = /(^|[\s{;])@\w+\(/.test(ts.sys.readFile(path) ?? '')
          ? programFor(path, ts)
          : undefined;
        const source = program?.getSourceFile(path);
        const emitted: string[] = [];
        if (source) program?.emit(source, (_, text) => emitted.push(text));
        return emitted.length === 1 ? { contents: emitted.join(), loader: 'jsx' } : undefined;
      });
    },
  };
}

function typeScriptBeside(file: string): Compiler | undefined {
  try {
    const ts = createRequire(file)('typescript') as Partial<Compiler>;
    return ts.createProgram && (ts as Compiler);
  } catch {
    return undefined;
  }
}

/** The program of all that the config imports, if this tsconfig emits metadata. */
function emittingProgram(tsconfig: string, configFile: string, ts: Compiler): TypeScript.Program | undefined {
  // Only the options are wanted, so no folder is searched for source files.
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  const options = ts.getParsedCommandLineOfConfigFile(tsconfig, {}, host)?.options;
  if (!options?.emitDecoratorMetadata || !options.experimentalDecorators) return undefined;
  const oneModuleEach = {
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    ...{
      noEmit: false,
      noEmitOnError: false,
      emitDeclarationOnly: false,
      declaration: false,
      composite: false,
    },
    ...{ sourceMap: false, incremental: false, allowJs: true, types: [] },
  };
  return ts.createProgram([configFile], { ...options, ...oneModuleEach });
}
