import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** The source's layers, lowest first. A layer imports only from itself and those before it. */
const layers = [
  'base',
  'curve',
  'schemes',
  'typed-data',
  'approval',
  'requests',
  'files',
  'review',
  'chain',
  'inbox',
  'cli',
  'web',
];

/** The folders of `chain/`, in the same way. */
const chainLayers = ['node', 'registry', 'calls', 'safe', 'executor', 'lifecycle'];

const MARKUP = '/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML)$/';

function importRule(forbiddenLayers, allowNode, forbiddenNeighbours = []) {
  const patterns = [{ regex: '^\\.\\./(\\.\\./)*index\\.js$', message: 'Import the module itself.' }];
  if (forbiddenLayers.length > 0) {
    patterns.push({
      regex: `^\\.\\.?/(.*/)?(${forbiddenLayers.join('|')})/`,
      message: 'Imports point down the layers only.',
    });
  }
  for (const folder of forbiddenNeighbours)
    patterns.push({ regex: `^\\.\\./${folder}/`, message: 'Imports point down the layers only.' });
  if (!allowNode) patterns.push({ regex: '^node:', message: 'The SDK must run in a browser.' });
  return {
    'no-restricted-imports': ['error', { patterns }],
    'no-restricted-globals': allowNode ? 'off' : ['error', 'Buffer', 'process'],
  };
}

export default defineConfig(
  { ignores: ['dist', 'artifacts', 'cache', 'src/chain/generated', 'test/samples'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { console: 'readonly', process: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: importRule(layers.slice(layers.indexOf('chain')), false),
  },
  layers.map((layer, height) => ({
    files: [`src/${layer}/**/*.{ts,tsx}`],
    rules: importRule(layers.slice(height + 1), layer === 'cli'),
  })),
  chainLayers.map((folder, height) => ({
    files: [`src/chain/${folder}/**/*.ts`],
    rules: importRule(layers.slice(layers.indexOf('chain') + 1), false, chainLayers.slice(height + 1)),
  })),
  {
    files: ['src/web/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(JSXIdentifier, Identifier)[name=${MARKUP}], Literal[value=${MARKUP}]`,
          message: 'Text is never parsed as markup.',
        },
      ],
    },
  },
  // Only the inbox's server is for Node alone, so nothing that runs in a browser may import it.
  { files: ['src/inbox/**/*.ts'], rules: importRule(['server', 'cli', 'web'], false) },
  { files: ['src/inbox/server/**/*.ts'], rules: importRule(['cli', 'web'], true) },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
