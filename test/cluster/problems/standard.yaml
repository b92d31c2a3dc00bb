# A road with a standard that solves in moments.
standard: forest
terrain: { path: ../../fixtures/vectors/hills.asc, heightUnit: m, crs: "EPSG:32611" }
start: [500057, 4200308]
end: [500257, 4200316]
