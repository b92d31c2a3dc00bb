import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { updatedYaml } from '../../src/server/yaml-update.js';

const TEXT = `# Over the hills
standard: forest
via:
  # over pass
  - at: [100, 100] # beside pass
  # over ford
  - { at: [500, 500] } # beside ford
zones:
  # over marsh
  - polygons: [[0, 0], [9, 0], [9, 9]] # beside marsh
    avoid: true
  # over rock
  - polygons: gis/rock.shp # beside rock
    cutCost: 20
`;
const EDITS = {
  pass: (item) => ({ ...item, at: [110, 120] }),
  ford: (item) => ({ ...item, at: [480, 500], within: 5 }),
  marsh: (item) => ({ ...item, name: 'bog', polygons: item.polygons.with(1, [12, 0]) }),
  rock: (item) => ({ ...item, polygons: '../gis/rock.shp', cutCost: 25 }),
};
const SIGNS = { pass: /\[1.0, 1.0\]/, ford: /, 500\]/, marsh: /\[9, 9\]/, rock: /rock\.shp/ };

test('a comment stays with its zone or via point, however the lists are edited, and goes with it', () => {
  const fate = fc.constantFrom('kept', 'edited', 'removed');
  const fates = fc.record({ pass: fate, ford: fate, marsh: fate, rock: fate });
  fc.assert(
    fc.property(fates, (fateOf) => {
      const { via, zones } = parse(TEXT);
      const after = (names: string[], items: object[]) =>
        names.flatMap((name, i) => ({ kept: [items[i]], edited: [EDITS[name](items[i])], removed: [] })[fateOf[name]]);
      const drawn = {
        polygons: [
          [50, 50],
          [60, 50],
          [60, 60],
        ],
      };
      const content = { via: after(['pass', 'ford'], via), zones: [...after(['marsh', 'rock'], zones), drawn] };
      const text = updatedYaml(TEXT, content);
      expect(parse(text)).toEqual(content);
      expect(text).toMatch(/^# Over the hills\n/);
      for (const [name, sign] of Object.entries(SIGNS))
        if (fateOf[name] === 'removed') expect(text).not.toContain(name);
        else expect(text).toMatch(new RegExp(`# over ${name}\n.*${sign.source}.* # beside ${name}\n`));
    }),
    { seed: 1 },
  );
});
