import { resolve } from 'node:path';
import ts from 'typescript';

const FILE = resolve('test/types/in-memory.ts').replaceAll('\\', '/');
const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const host = ts.createCompilerHost(options);
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Checks these statements as one module of this folder, with the project's settings. */
export function compile(statements: string[]) {
  const text = `${statements.join(';\n')};\n`;
  const program = ts.createProgram([FILE], options, {
    ...host,
    getSourceFile(name, settings) {
      if (name === FILE) return ts.createSourceFile(name, text, settings);
      if (!parsed.has(name)) parsed.set(name, host.getSourceFile(name, settings));
      return parsed.get(name);
    },
  });
  const file = program.getSourceFile(FILE);
  const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];

  return {
    /** The compiler's own measure of its work, which does not depend on the machine. */
    instantiations: program.getInstantiationCount(),
    errorsIn(statement: string): string[] {
      const from = `\n${text}`.indexOf(`\n${statement};\n`);
      return diagnostics
        .filter(({ start = 0 }) => start >= from && start < from + statement.length)
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    },
  };
}
