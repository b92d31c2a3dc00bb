export type UnitName = 'm' | 'ft' | 'us-ft';

export const METERS_PER: Record<UnitName, number> = { m: 1, ft: 0.3048, 'us-ft': 1200 / 3937 };

const SPELLINGS: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(ft|f(oo|ee)t|intern(ational)?f(oo|ee)t|f(oo|ee)tint(l|ernational))$/, METERS_PER.ft],
  [/^(us(survey)?f(oo|ee)?t|f(oo|ee)?tus|surveyf(oo|ee)t)$/, METERS_PER['us-ft']],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(dm|decimet(er|re)s?)$/, 0.1],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^inch(es)?$/, 0.0254],
  [/^miles?$/, 1609.344],
];

/** Meters in a unit as files spell it. */
export function unitFromSpelling(spelling: string): number | undefined {
  const letters = spelling.toLowerCase().replace(/[^a-z]/g, '');
  return SPELLINGS.find(([pattern]) => pattern.test(letters))?.[1];
}

/** The two feet differ by two parts in a million, and files round them to about ten digits. */
export function unitName(meters: number): UnitName | undefined {
  return (Object.keys(METERS_PER) as UnitName[]).find((name) => Math.abs(METERS_PER[name] / meters - 1) < 2e-7);
}

/** The same unit, or the two feet, which people and programs often do not tell apart. */
export function isAlike(a: number, b: number): boolean {
  return Math.abs(a / b - 1) < 1e-5;
}

/** Undoes a file's rounding of a known unit. */
export function exactUnit(meters: number): number {
  const name = unitName(meters);
  return name ? METERS_PER[name] : meters;
}

export function describeUnit(meters: number): string {
  const name = unitName(meters);
  return name ? { m: 'meters', ft: 'feet', 'us-ft': 'US survey feet' }[name] : `units of ${meters} m`;
}
