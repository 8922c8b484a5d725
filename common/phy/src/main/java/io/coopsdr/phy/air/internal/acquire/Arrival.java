package io.coopsdr.phy.air.internal.acquire;

/** The strongest path's copy of a relay's burst starts at {@code sample}. */
public record Arrival(int relayId, long sample, double cfoCyclesPerSample) {}
