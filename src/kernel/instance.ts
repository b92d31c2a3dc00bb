// All the state of one instance. Only the entry points in api/ name it; everything else is handed what it needs.
import { Router } from './corridor/route';
import { Optimizer } from './optimize/optimizer';
import { Splicer } from './optimize/splice';
import { CorridorStep } from './paper/corridor-step';
import { Fit } from './paper/fit/state';
import { NodeRoad } from './paper/node-road';
import { Probed } from './probe';
import { DesignRecord } from './record';
import { Road } from './road';
import { Site } from './site';

export const site: Site = new Site();
export const road: Road = new Road(site);
/** What the host and the kernel hand each other designs in. */
export const record: DesignRecord = new DesignRecord();
export const probed: Probed = new Probed();
// For a problem without a standard.
export const nodes: NodeRoad = new NodeRoad(road);
export const fit: Fit = new Fit(nodes);
export const corridorStep: CorridorStep = new CorridorStep();

// For the search with a standard.
export const optimizer: Optimizer = new Optimizer(site);
export const splicer: Splicer = new Splicer(site, optimizer.objective);
export const router: Router = new Router(site, optimizer.avoided);
