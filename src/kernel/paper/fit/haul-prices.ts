// Haul in the profile fit. By duality, haul is a price of surplus that differs along the road: it falls in the direction
// in which earth is carried, by the price of carrying it.
import { Quantity } from '../../generated/tables';
import { clear, Doubles, doubles, NO_DOUBLES } from '../../memory';
import { greater, lesser } from '../../numbers';
import { massAt } from '../../pricing/mass-curve';
import { NodeRoad } from '../node-road';

@unmanaged
export class HaulPrices {
  /** For each link, what it adds to the price of surplus. */
  ofLink: Doubles = NO_DOUBLES;
  /** Along the whole road. Earth is wasted where it is worth least, and borrowed where it is worth most. */
  lowest: f64 = 0;
  highest: f64 = 0;
  isSet: bool = false;

  reserve(nodeCount: i32): void {
    this.ofLink = doubles(nodeCount);
  }
}

export function clearHaulPrices(prices: HaulPrices): void {
  prices.isSet = false;
  prices.lowest = prices.highest = 0;
}

/** Moves the prices a share of the way to those of the mass curve that was last priced. */
export function followMassCurve(prices: HaulPrices, nodes: NodeRoad, share: f64): void {
  const road = nodes.road;
  const curve = road.mass;
  const shrinkage = road.site.settings.shrinkage;
  const breaks = nodes.breaks;
  if (!prices.isSet) clear(prices.ofLink, breaks.linkCount);
  prices.isSet = true;
  const first = massAt(curve, 0, shrinkage);
  const net = massAt(curve, curve.count - 1, shrinkage) - first;
  const sign = copysign(1.0, net);
  const rate = (sign * road.site.earthworkPrices[Quantity.Haul]) / 1000;
  let wasted = abs(net);
  let price: f64 = 0;
  let lowest: f64 = 0;
  let highest: f64 = 0;
  let link = breaks.linkCount - 1;
  for (let knot = curve.count - 1; knot > 0; knot--) {
    const from = curve.knots[3 * knot - 3];
    const to = curve.knots[3 * knot];
    const mass = sign * (0.5 * (massAt(curve, knot - 1, shrinkage) + massAt(curve, knot, shrinkage)) - first);
    wasted = lesser(wasted, curve.ceilings[knot]);
    const slope = mass === wasted ? 0 : rate * copysign(1.0, mass - wasted);
    for (; link >= 0; link--) {
      const middle = road.plan.station[breaks.node[link]] + 0.5 * breaks.run[link];
      if (middle < from) break;
      prices.ofLink[link] += share * (price + slope * (to - middle) - prices.ofLink[link]);
    }
    price += slope * (to - from);
    lowest = lesser(lowest, price);
    highest = greater(highest, price);
  }
  prices.lowest += share * (lowest - prices.lowest);
  prices.highest += share * (highest - prices.highest);
}
