// The problem's numbers. The host sets each of them once.

export let segmentsPerTangent: i32 = 0;

export let maxGrade: f64 = 0;
export let minRadius: f64 = 0;
export let maxRadius: f64 = 0;
export let maxOffset: f64 = 0;
/** Meters of vertical curve for a grade change of 1, that is, 100 K. */
export let crestRate: f64 = 0;
export let sagRate: f64 = 0;

/** The `ground` section model, or else `centerline`. */
export let measuresAcross: bool = false;
export let width: f64 = 0;
export let cutSlope: f64 = 0;
export let fillSlope: f64 = 0;
export let maxReach: f64 = 0;

export let cutPrice: f64 = 0;
export let fillPrice: f64 = 0;
export let wastePrice: f64 = 0;
export let borrowPrice: f64 = 0;
export let lengthPrice: f64 = 0;
export let haulPrice: f64 = 0;
export let wallPrice: f64 = 0;
export let shrinkage: f64 = 1;
