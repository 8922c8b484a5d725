package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * A received 802.11a/g/p frame. The listener may keep it.
 *
 * @param startSample the first short-training sample on the first strong path; negative if the
 *     stream began inside the preamble
 * @param endSample one past the last sample, allowing for the sender's clock error
 * @param psdu the bytes, FCS included; the receiver's best guess when {@code fcsOk} is false
 * @param snrDb signal power over the noise power per sample, summed over the antennas
 * @param cfo the carrier offset in cycles per sample, measured over the whole frame
 * @param channel the gain of carriers −32 to 31 from a unit-power signal, with time counted from
 *     {@code startSample}; unused carriers are 0. Of several antennas, it is the best one's
 * @param constellation up to 384 equalised points of mean power 1; empty unless {@link
 *     WifiReceiver#keepConstellation} is on
 * @param codedLlrs ln P(1)/P(0) for the rate-1/2 code of the unscrambled PSDU, starting in state 0:
 *     16 to a byte, with 0 for punctured bits; empty unless the FCS failed and {@link
 *     WifiReceiver#keepSoftBits} is on
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays are handed over, not shared.
public record WifiFrame(
    long startSample,
    long endSample,
    WifiRate rate,
    byte[] psdu,
    boolean fcsOk,
    double snrDb,
    double cfo,
    IqBuffer channel,
    IqBuffer constellation,
    float[] codedLlrs) {}
