import { readFileSync } from 'node:fs';
import { ROOT } from './fixtures.js';

export const casePath = (name: string) => `${ROOT}test/cases/${name}`;
export const caseText = (name: string) => readFileSync(casePath(name), 'utf8');
