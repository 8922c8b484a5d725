package io.coopsdr.node.scene.internal;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * One transmitter's channel in one frame, as {@code decode --channels} wrote it.
 *
 * @param frame counts the frames that were found
 * @param sequence the frame's own number, or -1 if that is not known
 * @param sender a relay's id, or 0 for the source
 * @param byCarrier whether the gains are those of subcarriers, or else of delays
 * @param snrDb NaN if the file has none
 */
record Response(
    long frame,
    long startSample,
    int sequence,
    int sender,
    int antenna,
    boolean byCarrier,
    int firstIndex,
    IqBuffer gains,
    double snrDb) {}
