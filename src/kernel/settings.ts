// The problem's numbers. The host sets each of them once.

export const segmentsPerTangent: i32 = 0;

export const maxGrade: f64 = 0;
export const minRadius: f64 = 0;
export const maxRadius: f64 = 0;
export const maxOffset: f64 = 0;
/** Meters of vertical curve for a grade change of 1, that is, 100 K. */
export const crestRate: f64 = 0;
export const sagRate: f64 = 0;

/** The `ground` section model, or else `centerline`. */
export const measuresAcross: bool = false;
export const width: f64 = 0;
export const cutSlope: f64 = 0;
export const fillSlope: f64 = 0;
export const maxReach: f64 = 0;

export const cutPrice: f64 = 0;
export const fillPrice: f64 = 0;
export const wastePrice: f64 = 0;
export const borrowPrice: f64 = 0;
export const lengthPrice: f64 = 0;
export const haulPrice: f64 = 0;
export const wallPrice: f64 = 0;
export const shrinkage: f64 = 1;
