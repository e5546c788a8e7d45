/**
 * Before the first pulse nothing moves, so an opening cluster may be begun early, and a last one may be ended late.
 * Opening clusters of the same pulses at different delays can therefore share their panels, and cross as one batch in
 * which each column has its own fields.
 */
import { groupedBy } from '../../data/collections.ts';
import type { Member } from './clusters.ts';
import type { Meeting } from './meetings.ts';
import type { Timing } from './schedule.ts';

/** The time in a cluster that is lined up with the others: t = 0 in a last cluster, else its end. */
function anchorOf({ cluster, origin }: Meeting): number {
  return origin ?? cluster.length;
}

/** Impulses and sharp edges end panels, so only clusters that have them at the same times can go together. */
function kindOf(meeting: Meeting, { pulses, instant }: Timing): string {
  const isSharp = ({ pulse }: Member) => (pulses[pulse].envelope?.edges.length ?? 1) > 0;
  const places = meeting.cluster.members
    .filter(isSharp)
    .map(({ pulse, centres }) => `${pulse}@${Math.round((centres[0] - anchorOf(meeting)) / instant)}`);
  return `${meeting.cluster.mask} ${places}`;
}

function convoyOf(meetings: readonly Meeting[]): Meeting {
  if (meetings.length === 1) return meetings[0];
  const anchor = Math.max(...meetings.map(anchorOf));
  const members = meetings[0].cluster.members.map((first) => {
    const centres = meetings.map((meeting) => {
      const own = meeting.cluster.members.find(({ pulse }) => pulse === first.pulse)!;
      return own.centres[0] + anchor - anchorOf(meeting);
    });
    const [lead, lag] = [first.start - first.centres[0], first.end - first.centres[0]];
    // An impulse stays an instant, whatever the rounding.
    const [earliest, latest] =
      lead === lag ? [centres[0], centres[0]] : [Math.min(...centres), Math.max(...centres)];
    return { ...first, centres, start: earliest + lead, end: latest + lag };
  });
  const { mask } = meetings[0].cluster;
  return {
    before: 0,
    cluster: { members, mask, length: Math.max(...members.map((member) => member.end)) },
    origin: meetings[0].origin === undefined ? undefined : anchor,
    legs: () => meetings.flatMap((meeting) => meeting.legs()),
  };
}

/** Joins the opening meetings into convoys of at most `sizeOf(mask)`, neighbours in length together. */
export function withConvoys(
  meetings: readonly Meeting[],
  timing: Timing,
  sizeOf: (mask: number) => number,
): Meeting[] {
  const opening = meetings.filter(({ before }) => before === 0);
  const convoys = [...groupedBy(opening, (meeting) => kindOf(meeting, timing)).values()].flatMap((alike) => {
    alike.sort((a, b) => anchorOf(a) - anchorOf(b));
    const count = Math.ceil(alike.length / sizeOf(alike[0].cluster.mask));
    const edge = (index: number) => Math.floor((index * alike.length) / count);
    return Array.from({ length: count }, (_, index) => convoyOf(alike.slice(edge(index), edge(index + 1))));
  });
  return [...convoys, ...meetings.filter(({ before }) => before !== 0)];
}
