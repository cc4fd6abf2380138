/** What to tell someone who has found an approval in a Safe's queue. */
import { showTime, showTimeLeft } from './words.js';

/** Both are Unix times. */
export const showWait = (readyAt: number, now: number) =>
  readyAt > now
    ? `${showTimeLeft(readyAt - now)} left: it can be executed from ${showTime(BigInt(readyAt))}.`
    : 'Its wait is over: it can be executed now.';

export const howToPause = (safe: string) =>
  `If a route is stolen, stop all with: oms safe pause --safe ${safe}`;

export const howToStop = (safe: string, digest = '<digest>') => [
  `Any one owner or guardian stops one with: oms cancel ${digest} --safe ${safe}`,
  `A thief can queue faster than you can cancel. ${howToPause(safe)}`,
];
