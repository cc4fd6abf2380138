/** Everything that the page asks of the SDK. This folder runs in a worker, and every rule is the SDK's. */
import { draftJobs } from './drafts.js';
import { draftEdition } from './edition.js';
import { examineJobs } from './examine.js';
import { fileJobs } from './files.js';
import { itemJobs } from './item.js';
import { keyJobs } from './key.js';
import { overview } from './overview.js';
import { peopleJobs } from './people.js';
import { recordJobs } from './records.js';
import { routeJobs } from './routes.js';
import { rowJobs } from './rows.js';
import { changeRules } from './rules.js';
import { transact } from './transact.js';

export const jobs = {
  ...{ ...draftJobs, ...examineJobs, ...fileJobs, ...itemJobs, ...keyJobs },
  ...{
    ...peopleJobs,
    ...recordJobs,
    ...routeJobs,
    ...rowJobs,
    changeRules,
    draftEdition,
    overview,
    transact,
  },
};

export type JobName = keyof typeof jobs;
export type Input<N extends JobName> = Parameters<(typeof jobs)[N]>[0];
export type Output<N extends JobName> = Awaited<ReturnType<(typeof jobs)[N]>>;
