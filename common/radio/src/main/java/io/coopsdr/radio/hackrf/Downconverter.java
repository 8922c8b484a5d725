package io.coopsdr.radio.hackrf;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Resampler;
import io.coopsdr.radio.RxBlock;

/** Turns the radio's 8-bit samples into the link's, and keeps their indices across gaps. */
final class Downconverter {
  private static final int PIECE = 4096;
  private static final float FULL_SCALE = 128;

  private final int factor;
  private final double offsetCycles;
  private final Resampler resampler;
  private final IqBuffer piece = new IqBuffer(PIECE);
  private final IqBuffer converted;
  private double phase;
  private long nextDeviceIndex;
  private long nextIndex;
  private int taken;
  private int available;

  Downconverter(SignalPlan plan) {
    factor = plan.factor();
    offsetCycles = plan.offsetCycles();
    resampler = new Resampler(factor, 1);
    converted = new IqBuffer(resampler.maxOutput(LibHackRf.TRANSFER_BYTES / 2));
  }

  /** Converts a transfer that starts at this count of the radio; the last must be used up. */
  void load(byte[] bytes, int count, long deviceIndex) {
    if (deviceIndex != nextDeviceIndex) {
      resampler.reset();
      nextIndex = Math.max(nextIndex + 1, deviceIndex / factor);
    }
    nextDeviceIndex = deviceIndex + count;
    taken = 0;
    available = 0;
    for (int done = 0; done < count; done += PIECE) {
      int part = Math.min(PIECE, count - done);
      unpack(bytes, done, part);
      phase = Mixer.rotate(piece, 0, part, -offsetCycles, phase);
      if (factor == 1) {
        piece.copyTo(0, converted, available, part);
        available += part;
      } else {
        available += resampler.process(piece, 0, part, converted, available);
      }
    }
  }

  /** Fills the block with what is left of the transfer; false, with an empty block, if nothing. */
  boolean drain(RxBlock block) {
    int count = Math.min(available - taken, block.samples().length());
    converted.copyTo(taken, block.samples(), 0, count);
    block.filled(nextIndex, count);
    taken += count;
    nextIndex += count;
    return count > 0;
  }

  private void unpack(byte[] bytes, int from, int count) {
    float[] i = piece.i(), q = piece.q();
    for (int n = 0; n < count; n++) {
      i[n] = bytes[2 * (from + n)] * (1 / FULL_SCALE);
      q[n] = bytes[2 * (from + n) + 1] * (1 / FULL_SCALE);
    }
  }
}
