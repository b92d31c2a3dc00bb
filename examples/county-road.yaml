# A two-lane road for 40 km/h that must keep out of wetlands, cross a band of rock, and pass a junction.
# The terrain is real; the zones and the prices are made up.
#   roadfront solve examples/county-road.yaml

terrain: jacksboro.tif
start: [753000, 4048200]
end: [754700, 4048900]

limits:
  designSpeed: 40 # sets the tightest curve (43 m) and the vertical curves
  maxGradePercent: 10
  maxOffset: 20

section:
  model: ground # earthwork is measured across the hillside
  width: 8
  cutSlope: 1
  fillSlope: 1.5
  maxReach: 25 # a wider side slope ends in a retaining wall

costs:
  cut: 6
  fill: 3
  waste: 5
  borrow: 14
  length: 180 # paving, per meter
  shrinkage: 0.9 # a cubic meter of cut compacts to 0.9 of fill
  haul: 2 # per m³·km
  wall: 450

zones:
  # GeoJSON, in longitude and latitude.
  - { name: wetlands, polygons: wetlands.geojson, avoid: true }
  # One ring, in the terrain's coordinates. Rock costs more to dig, but stands steeper.
  - name: sandstone
    polygons: [[753450, 4048950], [753700, 4049000], [754050, 4048200], [753750, 4048050]]
    cutCost: 22
    cutSlope: 0.25
  - name: farmland
    polygons: [[754330, 4048720], [754600, 4048700], [754620, 4049000], [754300, 4049020]]
    costPerMeter: 40

via:
  - { at: [754150, 4048700], within: 40 } # a junction
