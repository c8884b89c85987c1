import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** The folders of src/ that each folder may import. */
const mayImport = {
  interpreter: [],
  engine: [],
  builtins: ['interpreter', 'engine'],
  hosts: ['engine'],
  site: ['interpreter', 'builtins', 'engine', 'hosts'],
  authoring: ['interpreter', 'builtins', 'engine', 'hosts', 'site'],
  panel: ['engine', 'site', 'authoring'],
  cli: ['interpreter', 'builtins', 'engine', 'hosts', 'site', 'authoring', 'panel'],
};

const importDirections = Object.entries(mayImport).map(([folder, allowed]) => {
  const forbidden = Object.keys(mayImport).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = forbidden.map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    message: `src/${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
  }));
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default tseslint.config(
  { ignores: ['dist*/', 'state/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { process: 'readonly', console: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-expressions': ['error', { allowTaggedTemplates: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**', 'scripts/**', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  ...importDirections,
);
