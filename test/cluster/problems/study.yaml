# A study that solves in moments.
standard: forest
terrain: { path: ../../fixtures/vectors/hills.asc, heightUnit: m, crs: "EPSG:32611" }
start: [500057, 4200308]
end: [500257, 4200316]
study:
  vary:
    costs.length: [20, 180]
