package io.coopsdr.diagnosis.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frame of any waveform. Sample indexes count at the link's rate.
 *
 * @param content what the length and the hash cover: the PSDU, or the phase II payload
 * @param payload the user's bytes; null if the frame failed or is another station's
 * @param sequence the frame's number, or -1 if that is not known
 * @param details the JSON fields that only this waveform has
 */
@SuppressWarnings("ArrayRecordComponent") // The arrays are handed over, not shared.
public record DecodedFrame(
    long startSample,
    long endSample,
    boolean crcOk,
    byte[] content,
    byte @Nullable [] payload,
    int sequence,
    double snrDb,
    ObjectNode details,
    List<Channel> channels) {

  /**
   * The channel from one transmitter.
   *
   * @param relay its id, or 0 for the source
   * @param domain "subcarrier" or "delay": what the index counts
   * @param snrDb of this transmitter alone
   */
  public record Channel(int relay, String domain, int firstIndex, IqBuffer gains, double snrDb) {}

  /** A figure for output, with a few decimals and always finite, since JSON has no infinity. */
  public static double rounded(double value, int decimals) {
    double scale = Math.pow(10, decimals);
    return Double.isInfinite(value) ? Math.copySign(999, value) : Math.round(value * scale) / scale;
  }
}
