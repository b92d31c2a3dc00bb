# A network that solves in moments.
standard: forest
terrain: { path: ../../fixtures/vectors/hills.asc, heightUnit: m, crs: "EPSG:32611" }
network:
  existing:
    - [[500057, 4200200], [500057, 4200400]]
  destinations:
    - { name: north, at: [500180, 4200400], within: 25, load: 3000 }
    - { name: south, at: [500170, 4200220], within: 25, load: 9000 }
    - { name: east, at: [500240, 4200320], within: 25, load: 4000 }
