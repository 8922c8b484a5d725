package io.coopsdr.phy.dsp;

import java.util.Arrays;

/** Complex samples as two planar arrays of one length. The caller owns and reuses the buffer. */
public final class IqBuffer {
  private final float[] i;
  private final float[] q;

  /** A buffer of {@code length} zeros. */
  public IqBuffer(int length) {
    this(new float[length], new float[length]);
  }

  /** Wraps two arrays without copying them. */
  public IqBuffer(float[] i, float[] q) {
    if (i.length != q.length) {
      throw new IllegalArgumentException("I has " + i.length + " samples but Q has " + q.length);
    }
    this.i = i;
    this.q = q;
  }

  /** The real parts: the array itself, not a copy. */
  public float[] i() {
    return i;
  }

  /** The imaginary parts: the array itself, not a copy. */
  public float[] q() {
    return q;
  }

  public int length() {
    return i.length;
  }

  /** Copies {@code count} samples; the two ranges may overlap. */
  public void copyTo(int offset, IqBuffer target, int targetOffset, int count) {
    System.arraycopy(i, offset, target.i, targetOffset, count);
    System.arraycopy(q, offset, target.q, targetOffset, count);
  }

  /** Sets {@code count} samples to zero. */
  public void clear(int offset, int count) {
    Arrays.fill(i, offset, offset + count, 0f);
    Arrays.fill(q, offset, offset + count, 0f);
  }

  /** This buffer if it holds {@code length} samples, otherwise a longer copy padded with zeros. */
  public IqBuffer atLeast(int length) {
    return length <= i.length
        ? this
        : new IqBuffer(Arrays.copyOf(i, length), Arrays.copyOf(q, length));
  }
}
