import { decodeFile } from '../../files/formats.js';
import type { Sources } from './inputs.js';

/** A route cannot leave a worker, so each job reads the reader's copies again. */
export const routesIn = ({ knownRoutes = [] }: Sources) =>
  knownRoutes.map((text) => decodeFile('route', text));
