/** Writes DXF drawings. An entity is its type and then its groups, as code, value, code, value. */
export type Entity = (string | number)[];

const section = (name: string, entities: Entity[]) => [
  0,
  'SECTION',
  2,
  name,
  ...entities.flatMap((entity) => [0, ...entity]),
  0,
  'ENDSEC',
];

/** `units` is the code of $INSUNITS. */
export function dxfOf(entities: Entity[], blocks: Entity[] = [], { units = 0, layers = [] as Entity[] } = {}): string {
  const header = units
    ? [0, 'SECTION', 2, 'HEADER', 9, '$ACADVER', 1, 'AC1015', 9, '$INSUNITS', 70, units, 0, 'ENDSEC']
    : [];
  const tables = layers.length > 0 ? section('TABLES', [['TABLE', 2, 'LAYER'], ...layers, ['ENDTAB']]) : [];
  return `${[...header, ...tables, ...section('BLOCKS', blocks), ...section('ENTITIES', entities), 0, 'EOF'].join('\n')}\n`;
}

/** A third number in a vertex is its bulge. */
export function lwPolyline(vertices: number[][], ...groups: Entity): Entity {
  return [
    'LWPOLYLINE',
    ...groups,
    90,
    vertices.length,
    ...vertices.flatMap(([x, y, bulge]) => [10, x, 20, y, ...(bulge ? [42, bulge] : [])]),
  ];
}
