<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
  <networkStructure>
    <nodes coordinatesType="geographical">
      <node id="Oslo"><coordinates><x>10</x><y>0</y></coordinates></node>
      <node id="Bern"><coordinates><x>20</x><y>0</y></coordinates></node>
      <node id="Rome"/>
    </nodes>
    <links>
      <link id="L1"><source>Oslo</source><target>Bern</target>
        <preInstalledModule><capacity>10000.0</capacity></preInstalledModule></link>
      <link id="L2"><source>Bern</source><target>Rome</target>
        <preInstalledModule><capacity>2500.0</capacity></preInstalledModule></link>
      <link id="L3"><source>Rome</source><target>Oslo</target>
        <additionalModules><addModule><capacity>155.0</capacity></addModule></additionalModules></link>
    </links>
  </networkStructure>
  <demands>
    <demand id="D1"><source>Oslo</source><target>Rome</target><demandValue> 30.0 </demandValue></demand>
    <demand id="D2"><source>Bern</source><target>Oslo</target><demandValue>1.5</demandValue></demand>
  </demands>
</network>
