<?xml version="1.0" encoding="utf-8"?>
<nta>
	<declaration>// A café's oven, and the cook who fills it.
// rptg: delta 1/10
typedef struct { int[0, 2] trays; bool isHot; } oven_t;
oven_t oven;
broadcast chan ready;
urgent chan open[2];

void fill(oven_t &amp;it, const int count) {
  for (i : int[1, 2]) if (i &lt;= count &amp;&amp; it.trays &lt; 2) it.trays++;
}</declaration>
	<template>
		<name>Oven</name>
		<parameter>const int heating</parameter>
		<declaration>clock x;</declaration>
		<location id="id0" x="0" y="0">
			<name x="-10" y="-34">Cold</name>
			<label kind="invariant" x="-30" y="17">cost' == 1</label>
		</location>
		<location id="id1" x="120" y="0">
			<name x="110" y="-34">Heating</name>
			<label kind="invariant" x="90" y="17">x &lt;= heating &amp;&amp; cost' == 2</label>
		</location>
		<location id="id2" x="240" y="0">
			<name x="230" y="-34">Hot</name>
		</location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="select" x="30" y="0">door : int[0, 1]</label>
			<label kind="synchronisation" x="30" y="17">open[door]?</label>
			<label kind="assignment" x="30" y="34">fill(oven, door + 1), x = 0</label>
		</transition>
		<transition controllable="false">
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="guard" x="150" y="0">x &gt;= 1 || oven.trays == 1</label>
			<label kind="synchronisation" x="150" y="17">ready!</label>
			<label kind="assignment" x="150" y="34">oven.isHot = true</label>
		</transition>
	</template>
	<template>
		<name>Cook</name>
		<parameter></parameter>
		<declaration></declaration>
		<location id="id3" x="0" y="0">
			<name x="-10" y="-34">Idle</name>
		</location>
		<location id="id4" x="120" y="0">
			<name x="110" y="-34">Waiting</name>
		</location>
		<location id="id5" x="240" y="0">
			<name x="230" y="-34">Serving</name>
			<committed/>
		</location>
		<location id="id6" x="480" y="0">
			<name x="470" y="-34">Done</name>
		</location>
		<branchpoint id="id7" x="360" y="0"/>
		<init ref="id3"/>
		<transition>
			<source ref="id3"/>
			<target ref="id4"/>
			<label kind="synchronisation" x="30" y="0">open[1]!</label>
		</transition>
		<transition>
			<source ref="id4"/>
			<target ref="id5"/>
			<label kind="synchronisation" x="150" y="0">ready?</label>
			<label kind="assignment" x="150" y="17">cost += -1</label>
			<label kind="comments">rptg: exact</label>
		</transition>
		<transition>
			<source ref="id5"/>
			<target ref="id7"/>
		</transition>
		<transition>
			<source ref="id7"/>
			<target ref="id6"/>
			<label kind="probability" x="390" y="0">9</label>
		</transition>
		<transition>
			<source ref="id7"/>
			<target ref="id6"/>
			<label kind="assignment" x="390" y="0">cost += 2</label>
		</transition>
	</template>
	<system>Small = Oven(3);
system Small, Cook;</system>
	<queries>
		<query>
			<formula>control: A[ oven.trays &lt;= 2 U Cook.Done ]</formula>
			<comment></comment>
		</query>
		<query>
			<formula>E&lt;&gt; Small.Hot</formula>
			<comment></comment>
		</query>
	</queries>
</nta>
