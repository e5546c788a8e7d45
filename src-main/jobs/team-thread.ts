// A thread of a background process that shares its large kernel calls, bundled as dist/workers/team-thread.cjs.
import { workerData } from 'node:worker_threads';
import { serveTeam, type TeamSeat } from '../../src-core/numerics/team.ts';

serveTeam(workerData as TeamSeat);
