/** Everything that the page asks of the SDK. This folder runs in a worker, and every rule is the SDK's. */
import { fileJobs } from './files.js';
import { itemJobs } from './item.js';
import { keyJobs } from './key.js';
import { poll } from './poll.js';
import { teamJobs } from './team.js';

export const jobs = { ...fileJobs, ...itemJobs, ...keyJobs, ...teamJobs, poll };

export type JobName = keyof typeof jobs;
export type Input<N extends JobName> = Parameters<(typeof jobs)[N]>[0];
export type Output<N extends JobName> = Awaited<ReturnType<(typeof jobs)[N]>>;
