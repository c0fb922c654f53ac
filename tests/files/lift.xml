<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
<nta>
	<declaration>// A lift that is called, and may be held at a floor.
const int FLOORS = 5, TRIP = FLOORS / 2; /* rounds to 2 */
clock t;</declaration>
	<template>
		<name>Lift</name>
		<location id="id0" x="0" y="0">
			<name>Rise</name>
			<label kind="invariant">t &lt;= TRIP + 1 &amp;&amp; cost' == 3</label>
		</location>
		<location id="id1" x="150" y="0">
			<committed/>
		</location>
		<location id="id2" x="300" y="-80">
			<name>Held</name>
			<label kind="invariant">(cost'==2) and t &lt;= 1</label>
		</location>
		<location id="id3" x="450" y="0">
			<name>Top</name>
		</location>
		<init ref="id0"/>
		<transition>
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="guard">TRIP &lt;= t</label>
			<label kind="assignment">t := 0, cost += 1</label>
		</transition>
		<transition controllable="false">
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="assignment">t = 0</label>
		</transition>
		<transition controllable="false">
			<source ref="id1"/>
			<target ref="id3"/>
		</transition>
		<transition>
			<source ref="id2"/>
			<target ref="id3"/>
			<label kind="guard">t == 1</label>
			<label kind="comments">The doors close.</label>
		</transition>
	</template>
	<system>Car = Lift();
system Car;</system>
	<queries>
		<query><formula>A[] not deadlock</formula></query>
		<query><formula>control: A&lt;&gt; Car.Top</formula></query>
	</queries>
</nta>
