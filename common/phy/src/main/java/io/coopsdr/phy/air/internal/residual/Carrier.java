package io.coopsdr.phy.air.internal.residual;

/**
 * Where a burst x lies in a stream: y[origin + n] = exp(j2π cfo n) Σ_l h[l] x[n - l], for taps h.
 */
public record Carrier(long origin, double cfoCyclesPerSample) {}
