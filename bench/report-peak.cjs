// Prints the process's peak memory in kB. On Linux, maxRSS would start at the size of the parent.
const { existsSync, readFileSync } = require('node:fs');

const STATUS = '/proc/self/status';

process.on('exit', () => {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1];
  console.error('peak', own || process.resourceUsage().maxRSS);
});
