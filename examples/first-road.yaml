# A forest road of about 2 km over the hills near Jacksboro, Tennessee.
#   roadfront solve examples/first-road.yaml

terrain: jacksboro.tif
start: [753600, 4046000] # east and north, in the terrain's own coordinates
end: [755150, 4046900]

# Everything else has a default. `roadfront init` prints a file that lists every setting.
limits:
  maxGradePercent: 12
