<TrafficMatrixFile><IntraTM><src id="Oslo"><dst id="Bern">12.5</dst></src></IntraTM></TrafficMatrixFile>
