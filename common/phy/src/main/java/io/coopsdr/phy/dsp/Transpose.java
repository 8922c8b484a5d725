package io.coopsdr.phy.dsp;

/**
 * Moves blocks between a stream and the batched layout of {@link Fft}, in which element k of block
 * t is at {@code k * batch + t}. Fastest when lengths and counts are multiples of 16.
 */
public final class Transpose {
  static final int TILE_COLUMNS = 8;

  private Transpose() {}

  /**
   * lanes[k * batch + t] = stream[offset + t * stride + k] for k below {@code length} and t below
   * {@code count}. Lanes from {@code count} to {@code batch} keep their contents.
   */
  public static void gather(
      IqBuffer stream, int offset, int stride, int length, int count, IqBuffer lanes, int batch) {
    copy(stream.i(), offset, stride, lanes.i(), 0, batch, count, length);
    copy(stream.q(), offset, stride, lanes.q(), 0, batch, count, length);
  }

  /** The reverse of {@link #gather}: stream[offset + t * stride + k] = lanes[k * batch + t]. */
  public static void scatter(
      IqBuffer lanes, int batch, int length, int count, IqBuffer stream, int offset, int stride) {
    copy(lanes.i(), 0, batch, stream.i(), offset, stride, length, count);
    copy(lanes.q(), 0, batch, stream.q(), offset, stride, length, count);
  }

  /**
   * Transposes a real matrix: out[outOffset + c * outStride + r] = in[inOffset + r * inStride + c].
   * The two must not overlap.
   */
  public static void copy(
      float[] in,
      int inOffset,
      int inStride,
      float[] out,
      int outOffset,
      int outStride,
      int rows,
      int columns) {
    int lanes = Simd.FLOAT_LANES;
    if (lanes >= TILE_COLUMNS && rows >= lanes && columns >= TILE_COLUMNS && inStride > 0) {
      // A last tile that would stick out moves back and overlaps its neighbour.
      for (int row = 0; row < rows; row += lanes) {
        int r = Math.min(row, rows - lanes);
        VectorTranspose.strip(
            in, inOffset + r * inStride, inStride, out, outOffset + r, outStride, columns);
      }
      return;
    }
    for (int r = 0; r < rows; r++) {
      int from = inOffset + r * inStride;
      for (int c = 0, to = outOffset + r; c < columns; c++, to += outStride) {
        out[to] = in[from + c];
      }
    }
  }
}
