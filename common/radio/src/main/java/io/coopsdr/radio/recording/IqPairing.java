package io.coopsdr.radio.recording;

import io.coopsdr.phy.dsp.IqBuffer;

/** Mends a stream whose I and Q are exchanged, or a sample apart. An instance serves one stream. */
public final class IqPairing {
  private final boolean swap;
  private final int shiftQ;
  private float heldBack;

  /** See {@link ReadOptions} for the two settings. */
  public IqPairing(boolean swap, int shiftQ) {
    this.swap = swap;
    this.shiftQ = shiftQ;
  }

  /** Changes the next {@code count} samples in place. A shift delays the part that is early. */
  public void apply(IqBuffer samples, int count) {
    float[] i = samples.i();
    float[] q = samples.q();
    for (int n = 0; swap && n < count; n++) {
      float first = i[n];
      i[n] = q[n];
      q[n] = first;
    }
    if (shiftQ != 0 && count > 0) {
      float[] early = shiftQ > 0 ? i : q;
      float last = early[count - 1];
      System.arraycopy(early, 0, early, 1, count - 1);
      early[0] = heldBack;
      heldBack = last;
    }
  }
}
