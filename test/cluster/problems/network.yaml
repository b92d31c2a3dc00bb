# A network that solves in moments. Destinations on both sides of the existing road need two roads at least.
standard: forest
terrain: { path: ../../fixtures/vectors/hills.asc, heightUnit: m, crs: "EPSG:32611" }
network:
  existing:
    - [[500130, 4200200], [500130, 4200400]]
  destinations:
    - { name: west, at: [500040, 4200310], within: 25, load: 3000 }
    - { name: south, at: [500240, 4200220], within: 25, load: 9000 }
    - { name: east, at: [500290, 4200320], within: 25, load: 4000 }
