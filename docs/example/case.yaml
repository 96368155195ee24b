# A made-up farm for trying the commands of this manual.
format: 1
name: Example farm
crs: EPSG:32632
turbine_types:
  2 MW: {file: turbine.csv, diameter: 80, hub_height: 70}
layout: {file: layout.csv}
wind: {file: wind.csv, height: 70}
boundary:
  polygons: [[[500000, 6200000], [501600, 6200000], [501600, 6201400], [500000, 6201400]]]
spacing: 3
losses: {availability: 3, electrical: 2}
