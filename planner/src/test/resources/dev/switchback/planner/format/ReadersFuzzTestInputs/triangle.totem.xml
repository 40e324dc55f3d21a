<domain ASID="64500">
  <info><units><unit type="bandwidth" value="mbps"/><unit type="delay" value="ms"/></units></info>
  <topology>
    <nodes>
      <node id="Oslo"><location latitude="0" longitude="10"/></node>
      <node id="Bern"><location latitude="0" longitude="20"/></node>
      <node id="Rome"><location latitude="0" longitude="0"/></node>
    </nodes>
    <links>
      <link id="ob"><from node="Oslo"/><to node="Bern"/><bw>10000</bw></link>
      <link id="bo"><from node="Bern"/><to node="Oslo"/><bw>10000</bw></link>
      <link id="br"><from node="Bern"/><to node="Rome"/></link>
      <link id="ro"><from node="Rome"/><to node="Oslo"/><delay>1</delay></link>
    </links>
  </topology>
  <igp><links><link id="br"><static><metric>7</metric><mbw>2500</mbw></static></link></links></igp>
</domain>
