package io.coopsdr.phy.air;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.Mode;
import java.util.List;

/**
 * A phase II frame as the destination decoded it. The listener may keep it.
 *
 * @param startSample where the earliest relay's burst began
 * @param endSample one past the last sample of the latest relay's burst
 * @param sequence the 16-bit number that the relays put in the header
 * @param payload the receiver's best guess even when {@code crcOk} is false
 * @param snrDb power of all relays together over the noise power per sample, summed over the
 *     antennas
 * @param relays the relays that were heard, by rising id
 * @param constellation the header's equalised QPSK symbols, combined over the relays
 * @param mode the number of the mode that the header names, or {@link Mode#FORMAT_1}
 */
@SuppressWarnings("ArrayRecordComponent") // The payload is handed over, not shared.
public record RelayedFrame(
    long startSample,
    long endSample,
    int sequence,
    boolean crcOk,
    byte[] payload,
    double snrDb,
    List<RelayEstimate> relays,
    IqBuffer constellation,
    int mode) {
  /** A frame of format 1. */
  public RelayedFrame(
      long startSample,
      long endSample,
      int sequence,
      boolean crcOk,
      byte[] payload,
      double snrDb,
      List<RelayEstimate> relays,
      IqBuffer constellation) {
    this(
        startSample,
        endSample,
        sequence,
        crcOk,
        payload,
        snrDb,
        relays,
        constellation,
        Mode.FORMAT_1);
  }
}
