package io.coopsdr.phy.air;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.scheme.AirCode;
import java.util.ArrayList;
import java.util.List;

/**
 * The segments that a frame's relays would have sent for given bits, subtracted from the stream.
 */
final class Decisions {
  private final Timeline residual;
  private final AirCode code;
  private final Canceller canceller = new Canceller();
  private final List<IqBuffer> waveforms = new ArrayList<>();
  private final List<Burst> bursts = new ArrayList<>();
  private BurstLayout layout = new BurstLayout(0, 0);

  Decisions(Timeline residual, AirCode code) {
    this.residual = residual;
    this.code = code;
  }

  /** Subtracts these bits for these bursts, in place of what was subtracted before. */
  void subtract(List<Burst> senders, BurstLayout layout, byte[] airBits) {
    restore();
    this.layout = layout;
    for (Burst burst : senders) {
      int slot = bursts.size(), length = layout.segmentSamples();
      if (slot == waveforms.size()) {
        waveforms.add(new IqBuffer(0));
      }
      waveforms.set(slot, waveforms.get(slot).atLeast(layout.segments() * length));
      code.modulate(burst.role, airBits, layout.segments(), waveforms.get(slot), 0, length);
      bursts.add(burst);
      add(burst, -1, residual);
    }
  }

  /** Puts back what was subtracted. */
  void restore() {
    for (Burst burst : bursts) {
      add(burst, 1, residual);
    }
    keep();
  }

  /** Leaves what was subtracted out of the stream for good. */
  void keep() {
    bursts.clear();
  }

  boolean isEmpty() {
    return bursts.isEmpty();
  }

  /** A burst's segments, back to back. */
  IqBuffer waveform(Burst burst) {
    return waveforms.get(bursts.indexOf(burst));
  }

  /** Adds a burst's segments, as received and times {@code sign}, to a stream. */
  void add(Burst burst, float sign, Timeline stream) {
    for (int piece = 1; piece < layout.pieces(); piece += 2) {
      Canceller.Stretch segment = Soundings.stretch(burst, layout, piece, waveform(burst));
      canceller.add(burst, segment, burst.taps, piece * Burst.TAPS, sign, stream);
    }
  }
}
