// Which master is in charge of a lane, and so what there is to show. The server says what each has.
export const masterAt = ({ overview, round }, lane, at = round) =>
  overview.lanes[lane].masters.findLast((master) => master.round <= at);

export const hasFloor = ({ masters }) => masters.some((master) => master.hasFloor);

export const alwaysHasTeam = ({ masters }) => masters.every(({ hasTeam }) => hasTeam);

export const hasProofs = ({ masters }) => masters.every((master) => master.hasProofs);

export const hasAudits = ({ masters }) => masters.some(({ audits }) => audits);

/** The `low` and `high` ends of the bars in the round on show. */
export function scaleAt(playback, lane) {
  const scales = masterAt(playback, lane).kept?.scales;
  return scales?.findLast(({ round }) => round <= playback.round) ?? { low: 0, high: 1 };
}

/** Every master of the view, once. */
export function mastersOf({ lanes }) {
  return [...new Map(lanes.flatMap((lane) => lane.masters).map((one) => [one.name, one])).values()];
}

export const keepsNothing = ({ title }) => `“${title}” keeps no score of its workers.`;

export const NUMBERED = /^\d: /; // how the server tells lanes with the same label apart

/** A lane's label begins with a capital, whatever its master's title does. */
export const isNamedBy = (label, title) => label.toLowerCase().includes(title.toLowerCase());
