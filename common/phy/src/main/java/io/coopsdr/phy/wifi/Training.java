package io.coopsdr.phy.wifi;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.SymbolReader.Tuning;
import java.util.List;

/**
 * All that a preamble tells about its frame.
 *
 * @param startSample the first short-training sample on the first strong path
 * @param tuning its origin is the FFT window of the first long training symbol
 * @param cfoVariance of the tuning's offset, in (radians per sample)²
 * @param channel each carrier's gain and noise, as seen through windows placed like that one
 * @param noise the measured noise variance on one carrier
 * @param parts each antenna's own training, if this one describes their {@link Combining}
 */
record Training(
    long startSample,
    Tuning tuning,
    double cfoVariance,
    ChannelEstimate channel,
    double noise,
    List<Training> parts) {
  /** The training of one antenna. */
  Training(
      long startSample, Tuning tuning, double cfoVariance, ChannelEstimate channel, double noise) {
    this(startSample, tuning, cfoVariance, channel, noise, List.of());
  }

  /** The training of each antenna that heard anything, the best first. */
  List<Training> antennas() {
    return parts.isEmpty() ? List.of(this) : parts;
  }

  /** The FFT window of a symbol if the clocks agree; symbol 0 is SIGNAL. */
  long window(int symbol) {
    long signal = tuning.origin() + 2 * Carriers.SIZE + Carriers.GUARD_SAMPLES;
    return signal + (long) symbol * Carriers.SYMBOL_SAMPLES;
  }

  /** The channel of {@link WifiFrame#channel}. */
  IqBuffer response() {
    if (!parts.isEmpty()) {
      return parts.get(0).response();
    }
    IqBuffer response = new IqBuffer(Carriers.SIZE);
    float scale = (float) (Math.sqrt(Carriers.USED.length) / Carriers.SIZE);
    Samples.scale(channel.gains(), 0, scale, 0, response, 0, Carriers.SIZE);
    long lead = startSample + Carriers.LONG_SYMBOL_AT - tuning.origin();
    Carriers.tilt(response, 2 * Math.PI * lead / Carriers.SIZE);
    return response;
  }
}
