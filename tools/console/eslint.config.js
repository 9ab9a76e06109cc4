import js from '@eslint/js';
import globals from 'globals';

const MARKUP = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-shadow': 'error',
      'max-len': ['error', { code: 160 }],
      'no-restricted-properties': ['error', ...MARKUP.map((property) => ({ property, message: 'Use h(), so that text stays text.' }))],
    },
  },
];
