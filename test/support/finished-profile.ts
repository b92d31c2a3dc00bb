/** Vertical curves worked out plainly, sharing nothing with the kernel. */
import { layOut } from '../reference/model.mjs';

export function finishedProfile(problem, { points, elevations }) {
  const { segments } = layOut(problem, points);
  const stations = [0];
  for (const { run } of segments) stations.push(stations.at(-1) + run);
  const heights = [problem.start[2], ...elevations, problem.end[2]];
  const breaks = [{ station: 0, z: heights[0], change: 0, length: 0 }];
  stations.forEach((station, node) => {
    const isApart = station - breaks.at(-1).station >= 0.01 && stations.at(-1) - station >= 0.01;
    if (node === stations.length - 1 || isApart) breaks.push({ station, z: heights[node], change: 0, length: 0 });
  });
  const grade = (k) => (breaks[k + 1].z - breaks[k].z) / (breaks[k + 1].station - breaks[k].station);
  for (let k = 1; k < breaks.length - 1; k++) {
    const change = grade(k) - grade(k - 1);
    Object.assign(breaks[k], {
      change,
      length: 100 * Math.abs(change) * problem.limits[change < 0 ? 'crestK' : 'sagK'],
    });
  }
  const overlaps = breaks
    .slice(1)
    .map((next, k) => (breaks[k].length + next.length) / 2 - (next.station - breaks[k].station));
  const heightAt = (station) => {
    let z = heights[0] + grade(0) * station;
    for (const { station: at, change, length } of breaks) {
      const into = station - at + length / 2;
      if (into >= length) z += change * (station - at);
      else if (into > 0) z += (change * into * into) / (2 * length);
    }
    return z;
  };
  return { segments, stations, heightAt, worstOverlap: Math.max(...overlaps) };
}
