/** Opening files, and drawing, checking and saving the draft. */
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { problemJsonSchema } from '../formats/problem/schema.js';
import { BUILT_IN_STANDARDS } from '../formats/problem/standard.js';
import { encodeHeightsMessage } from '../report/heights-message.js';
import type { Draft, KeptDraft, ReliefRequest, Session } from '../report/workbench-api.js';
import { checkDraft, obstaclesTo } from './check.js';
import { kindOf, nameFieldOf, standardsIn } from './file-kind.js';
import type { TerrainKeeper } from './open-terrain.js';
import { openDraft, saveDraft, targetOf } from './problem-file.js';
import { ReliefReading } from './relief.js';
import { BODIES, bodyOf } from './requests.js';
import type { Workspace } from './workspace.js';

/** The whole terrain, and a closer view. */
const READINGS_KEPT = 2;

export function setUpRoutes(workspace: Workspace, terrains: TerrainKeeper, first: Draft, isExample: boolean): Hono {
  let kept: KeptDraft = { draft: first, revision: 0 };
  const readings = new Map<string, ReliefReading>();
  return new Hono()
    .get('/session', async (context) => {
      const folder = basename(workspace.root);
      const example = isExample ? first.problem : undefined;
      return context.json<Session>({
        ...kept,
        folder,
        example,
        schema: problemJsonSchema(),
        standards: [...BUILT_IN_STANDARDS, ...(await standardsIn(workspace))],
      });
    })
    .get('/files', (context) => context.json(workspace.list(context.req.query('folder') ?? '.')))
    .post('/kind', async (context) => context.json(await kindOf((await bodyOf(context, BODIES.path)).path)))
    .post('/name-field', async (context) => context.json(await nameFieldOf((await bodyOf(context, BODIES.path)).path)))
    .post('/open', async (context) =>
      context.json(await openDraft(workspace, (await bodyOf(context, BODIES.path)).path)),
    )
    .post('/check', async (context) => context.json(await checkDraft(await bodyOf(context, BODIES.draft), terrains)))
    .post('/draft', async (context) => {
      const { draft, revision } = await bodyOf(context, BODIES.kept);
      // As text, since the first draft may have keys with no value, which the page never gets.
      const isChanged = !isDeepStrictEqual(draft, JSON.parse(JSON.stringify(kept.draft)));
      if (isChanged && revision !== kept.revision) return context.json(null);
      if (isChanged) kept = { draft, revision: revision + 1 };
      return context.json(kept.revision);
    })
    .post('/save', async (context) => {
      const { draft, path, replace, asItIs } = await bodyOf(context, BODIES.save);
      const name = targetOf(workspace, path);
      const obstacles = asItIs ? [] : await obstaclesTo(draft, terrains);
      if (obstacles.length > 0)
        throw new HTTPException(422, { message: ['Not saved, since solve would refuse it:', ...obstacles].join('\n') });
      return context.json(await saveDraft(draft, name, replace));
    })
    .post('/relief', async (context) => {
      const request = (await bodyOf(context, BODIES.relief)) as ReliefRequest;
      return terrains.use(request, (terrain) => {
        const key = JSON.stringify([terrain.outline.id, request]);
        const reading = readings.get(key) ?? new ReliefReading(request, terrain);
        readings.delete(key);
        const header = reading.readMore();
        if (header.share < 1) readings.set(key, reading);
        if (readings.size > READINGS_KEPT) readings.delete([...readings.keys()][0]);
        return context.body(encodeHeightsMessage(header, [reading.heights]));
      });
    });
}
