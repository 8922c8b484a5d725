package io.coopsdr.phy.air;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * What the destination measured of one relay in one frame. Delay, offset and taps are those of the
 * antenna that heard it best.
 *
 * @param id the relay, counted from 1
 * @param role the column of the code that it sent, counted from 0
 * @param delaySamples arrival of its first path after the frame's {@code startSample}
 * @param cfoCyclesPerSample its carrier above the destination's; times the sample rate gives Hz
 * @param snrDb its power alone over the noise power per sample, summed over the antennas
 * @param taps its impulse response at the start of the burst, in the input's scale
 * @param firstTapDelaySamples the delay of tap 0 after the frame's {@code startSample}
 */
public record RelayEstimate(
    int id,
    int role,
    double delaySamples,
    double cfoCyclesPerSample,
    double snrDb,
    IqBuffer taps,
    int firstTapDelaySamples) {}
