package io.coopsdr.phy.wifi;

import io.coopsdr.phy.Workers;
import java.util.List;
import java.util.stream.Stream;

/** A decoder with a copy of one frame's samples, for a worker. */
final class SpareDecoder {
  final FrameDecoder decoder;
  private final List<SampleHistory> histories;

  SpareDecoder(int antennas, Workers workers) {
    histories = Stream.generate(SampleHistory::new).limit(antennas).toList();
    SymbolReader reader = new SymbolReader(histories);
    decoder = new FrameDecoder(reader, new HeaderReader(histories, reader), workers);
  }

  /** Takes the samples of a frame, and the settings of the decoder that would have had them. */
  void load(List<SampleHistory> streams, long start, long end, FrameDecoder like) {
    for (int a = 0; a < histories.size(); a++) {
      histories.get(a).load(streams.get(a), start - Carriers.PREAMBLE_SAMPLES, end);
    }
    decoder.keepLike(like);
  }
}
