<?xml version="1.0" encoding="utf-8"?>
<nta>
	<declaration>clock x;
hybrid clock cost;</declaration>
	<template>
		<name>Game</name>
		<location id="id0" x="0" y="0">
			<name x="-10" y="-34">A</name>
			<label kind="invariant" x="-30" y="17">x &lt;= 5 &amp;&amp; cost' == 2</label>
		</location>
		<location id="id1" x="150" y="0">
			<name x="140" y="-34">B</name>
			<label kind="invariant" x="120" y="17">cost' == 1</label>
		</location>
		<location id="id2" x="300" y="0">
			<name x="290" y="-34">T</name>
			<label kind="invariant" x="270" y="17">cost' == 0</label>
		</location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="guard" x="45" y="-17">x &gt;= 1</label>
			<label kind="assignment" x="45" y="0">x = 0, cost = cost + 3</label>
		</transition>
		<transition>
			<source ref="id0"/>
			<target ref="id2"/>
			<label kind="guard" x="120" y="-17">x == 5</label>
		</transition>
		<transition>
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="guard" x="195" y="-17">x &gt;= 2</label>
		</transition>
	</template>
	<system>Process = Game();
system Process;</system>
	<queries>
		<query>
			<formula>control: A&lt;&gt; Process.T</formula>
			<comment></comment>
		</query>
	</queries>
</nta>
