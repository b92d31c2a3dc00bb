/** The workbench's server. */
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { confineFiles } from '../formats/file-scope.js';
import { renderWorkbench } from '../report/report.js';
import { RunError } from '../shared/errors.js';
import { LOOPBACK, newToken, requireAccess } from './access.js';
import { messageOf, statusOf } from './faults.js';
import { firstDraft, readAllNamed } from './first-draft.js';
import type { Computing } from './live-run.js';
import { TerrainKeeper } from './open-terrain.js';
import { MAX_JSON_BYTES } from './requests.js';
import { runRoutes } from './run-routes.js';
import { Runs } from './runs.js';
import { setUpRoutes } from './set-up-routes.js';
import { requireUploadSize, saveUpload } from './uploads.js';
import { Workspace } from './workspace.js';

export interface WorkbenchOptions extends Computing {
  /** A problem file or a terrain. */
  file?: string;
  port: number;
}

export interface Workbench {
  /** With the token. */
  address: string;
  /** Stops a run that is under way, and saves it. */
  close(): Promise<void>;
}

async function listen(port: number): Promise<Server> {
  // An upload of gigabytes takes its time.
  const server = createServer({ requestTimeout: 0 }).listen(port, LOOPBACK);
  await once(server, 'listening').catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === 'EADDRINUSE' ? 'it is in use' : cause.message;
    throw new RunError(`Cannot listen on port ${port}: ${reason}. Give another --port, or none.`, { cause });
  });
  return server;
}

export async function startWorkbench({ file, port: wanted, ...computing }: WorkbenchOptions): Promise<Workbench> {
  const [workspace, terrains, token] = [new Workspace(), new TerrainKeeper(), newToken()];
  confineFiles(workspace);
  const draft = await workspace.grant(() => firstDraft(workspace, file));
  await workspace.grant(() => readAllNamed(draft, terrains));
  const runs = new Runs(workspace, computing);
  const server = await listen(wanted);
  const { port } = server.address() as AddressInfo;

  const tooLarge = `A request may have ${MAX_JSON_BYTES / 1e6} MB at most. Put large zones in a file of their own.`;
  const app = new Hono<{ Bindings: HttpBindings }>()
    .use(requireAccess(token, port))
    .get('/', (context) => context.html(renderWorkbench()))
    .put('/api/uploads/:drop/:name', async (context) => {
      const { drop, name } = context.req.param();
      requireUploadSize(name, Number(context.req.header('Content-Length')));
      return context.json(await saveUpload(workspace, drop, name, context.env.incoming));
    })
    .use(bodyLimit({ maxSize: MAX_JSON_BYTES, onError: (context) => context.text(tooLarge, 413) }))
    .route('/api', setUpRoutes(workspace, terrains, draft, file === undefined))
    .route('/api', runRoutes(runs))
    .onError((error, context) => context.text(messageOf(error), statusOf(error)));
  server.on('request', getRequestListener(app.fetch));

  return {
    address: `http://${LOOPBACK}:${port}/?token=${token}`,
    async close(): Promise<void> {
      server.close().closeAllConnections();
      await runs.latest?.stop();
    },
  };
}
