<?xml version="1.0" encoding="utf-8"?>
<nta>
	<declaration>// rptg: title "Every setting"
// rptg: delta 1/4
// rptg: semantics conservative
// rptg: turn-based
hybrid clock fuel;</declaration>
	<template>
		<name>Kiln</name>
		<parameter></parameter>
		<declaration>const int LEAST = 55;
  clock x;</declaration>
		<location id="id0" x="0" y="0">
			<name x="-10" y="-34">Fire</name>
			<label kind="invariant" x="-30" y="17">fuel' == 3</label>
		</location>
		<location id="id1" x="200" y="0">
			<name x="190" y="-34">Cool</name>
			<label kind="invariant" x="170" y="17">x &lt;= 70 &amp;&amp; fuel' == 1</label>
			<label kind="comments">rptg: max</label>
		</location>
		<location id="id2" x="265" y="-15">
			<name x="255" y="-49">Shelf</name>
			<label kind="invariant" x="235" y="2">fuel' == 2</label>
		</location>
		<location id="id3" x="360" y="0">
			<name x="350" y="-34">Sold</name>
		</location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="guard" x="70" y="50">x &gt;= LEAST &amp;&amp; x &lt;= 65</label>
			<nail x="80" y="40"/>
			<nail x="120" y="40"/>
		</transition>
		<transition controllable="false">
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="guard" x="202" y="-7">x &gt;= 60</label>
		</transition>
		<transition>
			<source ref="id2"/>
			<target ref="id3"/>
			<label kind="guard" x="282" y="-7">x &gt;= 72</label>
			<label kind="comments">rptg: exact</label>
		</transition>
	</template>
	<system>system Kiln;

// rptg: ask 2
// rptg: cost fuel</system>
	<queries>
		<query>
			<formula>control: A&lt;&gt; Kiln.Cool</formula>
			<comment></comment>
		</query>
		<query>
			<formula>control: A&lt;&gt; Kiln.Sold</formula>
			<comment></comment>
		</query>
	</queries>
</nta>
