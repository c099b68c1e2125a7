import { readdirSync, readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**', 'test/**'];
const TOOLING = ['**/*.js', '**/*.config.ts'];
const LIBRARIES = ['geometry', 'formats', 'history', 'protocol', 'sdk'];

/** What the projects with each Nx tag may import. */
const ALLOWED = {
  'scope:geometry': { ours: [] },
  'scope:formats': { ours: ['geometry'] },
  'scope:history': { ours: ['geometry'] },
  'scope:protocol': { ours: ['geometry', 'history'] },
  'scope:sdk': { ours: ['geometry', 'history', 'protocol'] },
  'scope:client': { ours: LIBRARIES, banned: ['socket.io-client'] },
  'scope:server': { ours: LIBRARIES, node: true },
  'scope:cli': { ours: [...LIBRARIES, 'server'], node: true },
};

const boundaries = ['libs', 'apps']
  .flatMap((folder) =>
    readdirSync(`${import.meta.dirname}/${folder}`).map((name) => `${folder}/${name}`),
  )
  .map((project) => {
    const [tag] = JSON.parse(readFileSync(`${import.meta.dirname}/${project}/package.json`, 'utf8'))
      .nx.tags;
    const { ours, node = false, banned = [] } = ALLOWED[tag];
    const message = `A project tagged ${tag} may not import this; see docs/architecture.md.`;
    const patterns = [
      { group: ['@cohedra/*', ...ours.map((name) => `!@cohedra/${name}`)], message },
      { regex: '^\\.\\./(.*/)?src(/|$)', message },
      ...(node ? [] : [{ regex: '^(node:|@nestjs/)', message }]),
    ];
    const paths = [...banned, ...(node ? [] : builtinModules)].map((name) => ({ name, message }));
    return {
      files: [`${project}/src/**`],
      ignores: TESTS,
      rules: { 'no-restricted-imports': ['error', { patterns, paths }] },
    };
  });

const ENGINE_DEPENDENT_MATH =
  'random sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh exp expm1 log log1p log2 log10 pow cbrt hypot';
const SAME_BYTES = 'Geometry must give the same bytes on every engine and at any time (rule R6).';

export default defineConfig(
  { ignores: ['**/dist', '.cache', '.nx', '.cohedra', 'apps/server/src/generated'] },
  js.configs.recommended,
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: true },
      ],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { ignoreRestSiblings: true, argsIgnorePattern: '^_' },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      eqeqeq: 'error',
    },
  },
  {
    files: [...TESTS, ...TOOLING],
    extends: [typescript.configs.disableTypeChecked],
    languageOptions: { globals: globals.node },
  },
  {
    files: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  ...boundaries,
  {
    files: ['libs/geometry/src/**', 'libs/history/src/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': [
        'error',
        ...['Date', 'performance', 'Intl', 'crypto'].map((name) => ({ name, message: SAME_BYTES })),
      ],
      'no-restricted-properties': [
        'error',
        ...ENGINE_DEPENDENT_MATH.split(' ').map((property) => ({
          object: 'Math',
          property,
          message: SAME_BYTES,
        })),
        ...['localeCompare', 'toLocaleString'].map((property) => ({
          property,
          message: SAME_BYTES,
        })),
      ],
      'no-restricted-syntax': [
        'error',
        { selector: '[operator=/^\\*\\*=?$/]', message: SAME_BYTES },
      ],
    },
  },
  {
    files: ['apps/client/src/**'],
    ignores: TESTS,
    plugins: { 'react-hooks': reactHooks },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-globals': [
        'error',
        ...['fetch', 'XMLHttpRequest', 'WebSocket'].map((name) => ({
          name,
          message: 'Reach the server through the SDK.',
        })),
      ],
    },
  },
);
