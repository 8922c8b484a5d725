package io.coopsdr.phy.air.internal.track;

import io.coopsdr.phy.air.internal.residual.Taps;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.function.IntToDoubleFunction;

/**
 * A burst's channel in every slice. Variances are given as received power.
 *
 * @param taps those of each slice, one set after another; valid until the next estimate
 * @param errorPower what a slice's taps are expected to leave unexplained; valid as long
 * @param drift samples of delay gained per sample, from the difference of the clocks
 * @param extraCfoCyclesPerSample what the pilots add to the offset; it is in the taps' phases
 * @param wanderPerSample the variance that the gain picks up in a sample
 * @param slicesWanted how many to a segment the channel's motion calls for
 * @param settled whether measuring again on the same data would change little
 */
public record Estimate(
    IqBuffer taps,
    IntToDoubleFunction errorPower,
    Taps.Profile profile,
    double drift,
    double extraCfoCyclesPerSample,
    double wanderPerSample,
    int slicesWanted,
    boolean settled) {}
