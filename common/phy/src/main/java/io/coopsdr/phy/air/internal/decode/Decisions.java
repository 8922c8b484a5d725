package io.coopsdr.phy.air.internal.decode;

import io.coopsdr.phy.air.internal.track.BurstChannel;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.AirCode;
import java.util.ArrayList;
import java.util.List;

/**
 * The segments that a frame's relays would have sent for given bits, subtracted from the stream.
 */
final class Decisions {
  private final List<IqBuffer> waveforms = new ArrayList<>();
  private final MirrorImages images = new MirrorImages();
  private List<BurstChannel> links = List.of();

  /** Subtracts these bits for these bursts, in place of what was subtracted before. */
  void subtract(AirCode code, List<BurstChannel> senders, byte[] airBits) {
    restore();
    links = senders;
    for (int n = 0; n < links.size(); n++) {
      BurstChannel link = links.get(n);
      int segments = link.layout().segments(), length = code.segmentSamples();
      if (n == waveforms.size()) {
        waveforms.add(new IqBuffer(0));
      }
      waveforms.set(n, waveforms.get(n).atLeast(segments * length));
      code.modulate(link.burst().role(), airBits, segments, waveforms.get(n), 0, length);
      link.subtractData(waveforms.get(n));
    }
  }

  /** Also subtracts what IQ imbalance made of them, and returns whether it made anything. */
  boolean subtractImages() {
    return images.subtract(links, waveforms);
  }

  /** Puts back what was subtracted. */
  void restore() {
    links.forEach(BurstChannel::restoreData);
    links = List.of();
  }

  /** Leaves what was subtracted out of the stream for good. */
  void keep() {
    links.forEach(BurstChannel::forgetData);
    links = List.of();
  }

  boolean isEmpty() {
    return links.isEmpty();
  }
}
