/** How many shards, and how much time and memory for each, from a study's estimate. */
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { divisionOf } from '../../src-core/study/shards.ts';
import { MOST_SHARDS, type Offer, type Profile } from '../api/clusters.ts';

/** Schedulers are not made for shorter tasks. */
const SHORTEST_SECONDS = 60;
/** A shard's own work should take at least this many times what every shard repeats. */
const OWN_TO_SHARED = 4;
/** Estimates are rough and nodes differ, while a shard that is cut off is wasted. */
const TIME_MARGIN = 4;
const SPARE_MINUTES = 5;
const MEMORY_MARGIN = 2;
const SPARE_MEGABYTES = 300;

export function offerFor(study: unknown, profile: Profile, wantedShards?: number): Offer {
  const { seconds, bytes } = estimateStudy(study);
  const division = divisionOf(study);
  const mostShards = Math.min(division.pieces, MOST_SHARDS);
  const worthwhile = Math.floor(seconds / Math.max(SHORTEST_SECONDS, OWN_TO_SHARED * division.sharedSeconds));
  const shards = Math.max(1, Math.min(mostShards, wantedShards ?? Math.min(worthwhile, profile.mostShards)));
  const longest = division.longestSeconds(shards);
  return {
    shards,
    mostShards,
    seconds: longest,
    minutes: profile.minutes ?? SPARE_MINUTES + Math.ceil((TIME_MARGIN * longest) / 60),
    megabytes: profile.megabytes ?? SPARE_MEGABYTES + 100 * Math.ceil((MEMORY_MARGIN * bytes) / 1e8),
  };
}
