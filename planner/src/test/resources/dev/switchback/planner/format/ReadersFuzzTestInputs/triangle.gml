# Two nodes on the equator, ten degrees apart, and one with no place.
graph [
  stats [ nodes 3 links 3 ]
  node [ id 4 label "Oslo" Longitude 10 Latitude 0 ]
  node [ id 8 label "Bern" lon 20.0 lat 0.0 ]
  node [ id 6 label "Rome" lon 0 lat 0 ]
  edge [ source 4 target 8 LinkSpeedRaw 10000000000.0 ]
  edge [ source 8 target 6 LinkSpeed "2.5" LinkSpeedUnits "G" weight 7 ]
  edge [ source 6 target 4 id "e1" ]
]
