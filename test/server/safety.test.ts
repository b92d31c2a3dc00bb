import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MAX_UPLOAD_BYTES } from '../../src/report/workbench-api.js';
import { requireUploadSize } from '../../src/server/uploads.js';
import { zipOf } from '../support/archive.js';
import { HAS_GDAL } from '../support/input.js';
import { ENDS, startWorkbench, workbenchFolders, writeHillsGrid, writeHillsTiff } from '../support/workbench.js';

const OUTSIDE = /lies outside the folder that the workbench was started in/;
const MARSH = JSON.stringify({
  type: 'Polygon',
  coordinates: [
    [
      [500_250, 4_200_300],
      [500_300, 4_200_300],
      [500_300, 4_200_350],
      [500_250, 4_200_300],
    ],
  ],
});
const problemWith = (changes: object) => ({ standard: 'forest', terrain: 'hills.tif', ...ENDS, ...changes });
const draftWith = (changes: object) => ({ name: 'road', problem: problemWith(changes) });

describe('access', () => {
  it.skipIf(!existsSync('/proc/net/tcp'))('listens on loopback alone', async () => {
    const { address } = await startWorkbench();
    const port = Number(address.port).toString(16).toUpperCase().padStart(4, '0');
    const listening = ['/proc/net/tcp', '/proc/net/tcp6']
      .filter(existsSync)
      .flatMap((table) => [...readFileSync(table, 'utf8').matchAll(new RegExp(`(\\w+):${port} 0+:0000 0A`, 'g'))]);
    expect(listening.map(([, host]) => host)).toEqual(['0100007F']);
  });

  it('needs the token or its cookie for every request, and its own Host and Origin', async () => {
    const [{ raw, token, address }, other] = await Promise.all([startWorkbench(), startWorkbench()]);
    expect(token).toMatch(/^[\w-]{32}$/);
    expect(token).not.toBe(other.token);
    const routes = ['GET /', 'GET /nothing', 'GET /api/session', 'GET /api/files', 'GET /api/events', 'GET /api/runs'];
    routes.push('POST /api/draft', 'POST /api/save', 'POST /api/runs', 'POST /api/stop', 'PUT /api/uploads/a/b');
    for (const [method, path] of routes.map((route) => route.split(' ')))
      for (const query of ['', '?token=', `?token=${other.token}`, `?token=${token}x`])
        expect((await raw(path + query, { method })).status, `${method} ${path}${query}`).toBe(401);

    const page = await raw(`/?token=${token}`);
    const [setCookie] = page.headers['set-cookie'];
    expect(page.status).toBe(200);
    expect(setCookie).toMatch(/HttpOnly.*SameSite=Strict/);
    const Cookie = setCookie.split(';')[0];
    const statusWith = async (headers: Record<string, string>, query = '') =>
      (await raw(`/api/session${query}`, { headers })).status;
    expect(await statusWith({ Cookie })).toBe(200);
    expect(await statusWith({ Cookie, Origin: address.origin })).toBe(200);
    expect(await statusWith({ Cookie, Host: `localhost:${address.port}` })).toBe(200);
    expect(await statusWith({ Cookie: Cookie.replace(token, other.token) })).toBe(401);
    // A page on another port of this machine is sent the cookie too.
    expect(await statusWith({ Cookie, 'Sec-Fetch-Site': 'same-site' })).toBe(401);
    const foreign: Record<string, string>[] = [
      ...['example.com', `example.com:${address.port}`, `127.0.0.1.example.com:${address.port}`].map((Host) => ({
        Host,
      })),
      ...['http://example.com', 'null', other.address.origin].map((Origin) => ({ Origin })),
    ];
    for (const headers of foreign)
      expect(await statusWith({ Cookie, ...headers }, `?token=${token}`), JSON.stringify(headers)).toBe(403);
  });
});

describe('reading', () => {
  it('reaches nothing outside its folder, by any path or any file that names one', async () => {
    const folders = workbenchFolders();
    const { folder, outside } = folders;
    const secret = writeHillsTiff(join(outside, 'secret.tif'));
    writeFileSync(join(outside, 'secret.yaml'), 'limits: { minRadius: 777 }');
    symlinkSync(secret, join(folder, 'link.tif'));
    symlinkSync(outside, join(folder, 'linked'));
    mkdirSync(join(folder, 'tiles'));
    symlinkSync(secret, join(folder, 'tiles/a.tif'));
    writeFileSync(
      join(folder, 'mosaic.vrt'),
      `<VRTDataset rasterXSize="61" rasterYSize="41"><GeoTransform>500000,10,0,4200410,0,-10</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename>${secret}</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`,
    );
    const { json, call } = await startWorkbench(['road.yaml'], folders);
    const paths = [
      secret,
      '../work-outside/secret.tif',
      '..\\work-outside\\secret.tif',
      'link.tif',
      'linked/secret.tif',
    ];
    const terrains = [...paths, 'linked/../work-outside/secret.tif', outside, 'linked', 'tiles', 'tiles/*.tif'];
    terrains.push('../work-outside/*.tif', '*/secret.tif', 'mosaic.vrt', join(outside, 'missing.tif'));
    const problems = [
      ...terrains.map((terrain) => ({ terrain })),
      { terrain: ['hills.tif', secret] },
      { terrain: { path: 'hills.tif', datumShift: secret } },
      { standard: '../work-outside/secret.yaml' },
      ...paths.flatMap((path) => [
        { zones: [{ polygons: path, avoid: true }] },
        { crossings: [{ lines: path, cost: 1 }] },
        { baseline: path },
      ]),
    ];
    for (const changes of problems) {
      const refusal = /lies outside|no such file/;
      const what = JSON.stringify(changes);
      const { faults, defaults } = await json('check', draftWith(changes));
      expect(faults.join(), what).toMatch(what.includes('\\\\') || what.includes('linked/..') ? refusal : OUTSIDE);
      expect(defaults.limits.minRadius).not.toBe(777);
      expect((await call('runs', { settings: {}, draft: draftWith(changes) })).text, what).toMatch(refusal);
    }
    const window = { x: [500_000, 500_600], y: [4_200_000, 4_200_400] };
    for (const path of [secret, 'link.tif', 'linked/secret.yaml']) {
      for (const route of ['kind', 'open']) expect((await call(route, { path })).text).toMatch(OUTSIDE);
      expect((await call('relief', { terrain: path, window, columns: 9, rows: 9 })).text).toMatch(OUTSIDE);
    }
    for (const path of ['..', '/', 'linked']) expect((await call(`files?folder=${path}`)).text).toMatch(OUTSIDE);
    expect((await json('files')).map(({ name }) => name)).toEqual(['tiles', 'hills.tif', 'mosaic.vrt', 'road.yaml']);

    writeFileSync(join(outside, 'front.json'), 'secret');
    mkdirSync(join(folder, 'runs'));
    symlinkSync(outside, join(folder, 'runs/linked'));
    for (const id of ['..%2F..%2Fwork-outside', 'linked'])
      for (const rest of ['', '/front.json']) expect((await call(`runs/${id}${rest}`)).status).toBe(400);
    expect(await json('runs')).toEqual([]);
  });

  it('reads what its problem named at the start, and not the files beside those', async () => {
    const folders = workbenchFolders();
    const { outside } = folders;
    for (const name of ['named.tif', 'other.tif']) writeHillsTiff(join(outside, name));
    for (const name of ['named.geojson', 'other.geojson']) writeFileSync(join(outside, name), MARSH);
    const zones = [{ polygons: 'named.geojson', crs: 'none', avoid: true }];
    // With a fault, so that nothing but the terrain is read at the start.
    const written = problemWith({ terrain: 'named.tif', zones, via: 'nowhere' });
    writeFileSync(join(outside, 'road.json'), JSON.stringify(written));
    const { json } = await startWorkbench([join(outside, 'road.json')], folders);
    const { draft } = await json('session');
    const mended = JSON.stringify({ ...draft, problem: { ...draft.problem, via: undefined } });
    expect(await json('check', JSON.parse(mended))).toMatchObject({ faults: [], zones: [{ avoid: true }] });
    for (const ending of ['tif', 'geojson'])
      expect(
        (await json('check', JSON.parse(mended.replace(`named.${ending}`, `other.${ending}`)))).faults.join(),
      ).toMatch(OUTSIDE);

    writeFileSync(join(outside, 'road.json'), JSON.stringify({ ...written, terrain: 'other.tif' }));
    const reopened = await json('open', { path: join(outside, 'road.json') });
    expect((await json('check', reopened)).faults.join()).toMatch(OUTSIDE);
  });

  it.skipIf(!HAS_GDAL)('gives GDAL only a file from its command line', async () => {
    const folders = workbenchFolders();
    const header = 'ENVI\nsamples = 4\nlines = 4\nbands = 1\ndata type = 4\ninterleave = bsq\nbyte order = 0\n';
    for (const name of ['named', 'other']) {
      writeFileSync(
        join(folders.folder, `${name}.hdr`),
        `${header}map info = {UTM, 1, 1, 500000, 4200000, 10, 10, 10, North, WGS-84}\n`,
      );
      writeFileSync(
        join(folders.folder, `${name}.img`),
        Float32Array.from({ length: 16 }, (_, i) => 100.37 + i),
      );
    }
    const { json } = await startWorkbench(['named.img'], folders);
    const faultsOf = async (terrain: string) => (await json('check', { name: 'road', problem: { terrain } })).faults;
    expect(await faultsOf('named.img')).toEqual([]);
    expect((await faultsOf('other.img')).join()).toMatch(/only if it is named on the command line.*gdal_translate/);
  });
});

describe('writing', () => {
  it('stays within its folder, caches included', async () => {
    const folders = workbenchFolders();
    const { folder, outside, home, parent } = folders;
    symlinkSync(outside, join(folder, 'linked'));
    symlinkSync(join(outside, 'new.yaml'), join(folder, 'dangling.yaml'));
    symlinkSync(join(outside, 'new.yaml'), join(folder, 'next.yaml.partial'));
    const { call, json, statusWhen } = await startWorkbench(['road.yaml'], folders);
    const names = ['../a.yaml', join(outside, 'a.yaml'), 'linked/a.yaml', 'linked/deep/a.yaml', 'dangling.yaml'];
    for (const path of [...names, 'next.yaml', 'hills.tif', '.git/a.yaml', 'a\0.yaml'])
      expect((await call('save', { draft: draftWith({}), path, replace: true })).status, path).toBe(400);
    const put = (route: string, body: string | Uint8Array = 'x') =>
      call(`uploads/${route}`, undefined, { method: 'PUT', body });
    for (const route of ['..%2F../a', 'a/..%2F..%2F..%2Fa', 'a/..%5Ca', 'a/.profile', 'a/b%00', `a/${'b'.repeat(300)}`])
      expect((await put(route)).status, route).toBe(400);

    const zip = zipOf({ 'hills.asc': readFileSync(writeHillsGrid(join(folder, 'hills.asc'))) });
    const terrain = JSON.parse((await put('one/hills.zip', zip)).text);
    expect((await put('one/hills.zip')).text).toMatch(/is there already/);
    expect(readFileSync(join(folder, terrain))).toEqual(zip);
    await json('runs', { settings: { evaluations: 1 }, draft: { ...draftWith({ terrain }), name: '../../../road' } });
    await statusWhen(({ phase }) => phase === 'finished');
    const [run] = readdirSync(join(folder, 'runs'));
    renameSync(join(folder, 'runs', run), join(folder, 'runs/old'));
    symlinkSync(join(outside, 'new.bin'), join(folder, 'runs/old/checkpoint.bin.partial'));
    expect((await call('runs/old/resume', {})).text).toMatch(/writes only within/);
    expect(readdirSync(join(folder, '.roadfront/cache'))).toHaveLength(1);
    expect([readdirSync(outside), readdirSync(home), readdirSync(parent)]).toEqual([
      [],
      [],
      ['home', 'work', 'work-outside'],
    ]);
  });

  it('does not follow runs/ or uploads/ out of it', async () => {
    const folders = workbenchFolders();
    for (const name of ['runs', 'uploads']) symlinkSync(folders.outside, join(folders.folder, name));
    const { call } = await startWorkbench(['road.yaml'], folders);
    expect((await call('runs', { settings: {}, draft: draftWith({}) })).text).toMatch(/writes only within/);
    expect((await call('uploads/a/b', undefined, { method: 'PUT', body: 'x' })).text).toMatch(/writes only within/);
    expect(readdirSync(folders.outside)).toEqual([]);
  });

  it('refuses an upload or a request past its stated size, before reading it', async () => {
    const { call, folder, child } = await startWorkbench();
    const claiming = (bytes: number, method: string) => ({ method, headers: { 'Content-Length': bytes }, body: '' });
    expect(await call('uploads/a/large.tif', undefined, claiming(MAX_UPLOAD_BYTES + 1, 'PUT'))).toMatchObject({
      status: 413,
      text: expect.stringMatching(/^large.tif: an upload may have 4 GB at most/),
    });
    expect((await call('draft', undefined, claiming(60e6, 'POST'))).text).toMatch(/50 MB at most/);
    expect(existsSync(join(folder, 'uploads'))).toBe(false);
    expect(() => requireUploadSize('a', MAX_UPLOAD_BYTES)).not.toThrow();
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([143, null]);
  });
});
