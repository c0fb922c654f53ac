<?xml version="1.0" encoding="utf-8"?>
<nta>
	<template>
		<location id="id0"><name>road</name><label kind="invariant">4</label></location>
		<location id="id1"><name>gate</name><label kind="invariant">1</label></location>
		<location id="id2"><name>home</name></location>
		<init ref="id2"/>
		<transition><source ref="id0"/><target ref="id1"/><label kind="guard">[0,1]</label><label kind="assignment">r</label></transition>
		<transition><source ref="id0"/><target ref="id2"/><label kind="guard">[1,2]</label><label kind="synchronisation">3</label></transition>
		<transition controllable="false"><source ref="id1"/><target ref="id2"/><label kind="guard">[0,2]</label><label kind="synchronisation">1</label></transition>
	</template>
</nta>
