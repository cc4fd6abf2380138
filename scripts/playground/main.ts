// `npm run playground`: a sample team with play money, until Ctrl-C.
import { join } from 'node:path';
import { startPlayground } from './playground.js';
import { ROLES, TASKS } from './team.js';

// The chain and the folder go when this process exits, however far the start has come.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());

console.log('Setting up a chain, a Safe and a sample team on this machine…');
const { links, folder, password, chainUrl } = await startPlayground({ log: console.error });

console.log('\nOpen a link to be that member of the team. It is all play money.\n');
for (const role of ROLES) console.log(`${role}: ${TASKS[role]}\n${links[role]}\n`);
console.log(`For oms, a link goes in OMS_LINK. Keys: ${join(folder, 'clerk.keystore.json')} and so on.`);
console.log(`Their password: ${password}. The chain: ${chainUrl}`);
console.log('\nCtrl-C stops the playground, and deletes all of it.');
