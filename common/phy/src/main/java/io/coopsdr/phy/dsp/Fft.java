package io.coopsdr.phy.dsp;

import java.util.ArrayList;
import java.util.List;

/**
 * Discrete Fourier transforms of size 2^a 3^b 5^c, in natural order and unscaled in both
 * directions: forward X[k] = Σ x[n] e^(-j2πkn/N), and inverse(forward(x)) = N x.
 *
 * <p>The fast form works on a batch, with element k of transform t at {@code k * batch + t}, so
 * that each vector lane holds its own transform. {@link Transpose} converts to and from that
 * layout. Any batch works; 16 or 32 is fastest. An instance holds scratch space and serves one
 * thread.
 */
public final class Fft {
  /** The largest size. */
  public static final int MAX_SIZE = 1 << 20;

  private final int size;
  private final FftPass[] passes;
  private final IqBuffer single;
  private IqBuffer scratch = new IqBuffer(0);

  /** Plans transforms of a size for which {@link #supports} holds. */
  public Fft(int size) {
    if (!supports(size)) {
      throw new IllegalArgumentException(
          "FFT size " + size + " is not a product of 2, 3 and 5 between 1 and " + MAX_SIZE);
    }
    this.size = size;
    List<FftPass> plan = new ArrayList<>();
    int length = size;
    for (int radix : new int[] {4, 2, 3, 5}) {
      for (; length % radix == 0; length /= radix) {
        plan.add(new FftPass(radix, length));
      }
    }
    passes = plan.toArray(new FftPass[0]);
    single = new IqBuffer(size + Simd.FLOAT_LANES);
  }

  /** Whether {@code size} is 2^a 3^b 5^c and at most {@link #MAX_SIZE}. */
  public static boolean supports(int size) {
    if (size < 1 || size > MAX_SIZE) {
      return false;
    }
    int rest = size;
    for (int factor = 2; factor <= 5; factor++) {
      while (rest % factor == 0) {
        rest /= factor;
      }
    }
    return rest == 1;
  }

  public int size() {
    return size;
  }

  /** Transforms the first {@code size * batch} samples in place, in the batched layout. */
  public void forward(IqBuffer lanes, int batch) {
    run(lanes.i(), lanes.q(), batch, false);
  }

  /** One transform of consecutive samples. The ranges may overlap. */
  public void forward(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    in.copyTo(inOffset, single, 0, size);
    run(single.i(), single.q(), 1, true);
    single.copyTo(0, out, outOffset, size);
  }

  /** The unscaled inverse of {@link #forward(IqBuffer, int)}. */
  public void inverse(IqBuffer lanes, int batch) {
    // Swapping I and Q on the way in and out conjugates the kernel.
    run(lanes.q(), lanes.i(), batch, false);
  }

  /** One unscaled inverse transform of consecutive samples. The ranges may overlap. */
  public void inverse(IqBuffer in, int inOffset, IqBuffer out, int outOffset) {
    in.copyTo(inOffset, single, 0, size);
    run(single.q(), single.i(), 1, true);
    single.copyTo(0, out, outOffset, size);
  }

  /** Passes alternate between data and scratch. The last can work in place, so it ends in data. */
  private void run(float[] re, float[] im, int batch, boolean padded) {
    if (batch < 1 || (long) size * batch > re.length) {
      throw new IllegalArgumentException(
          batch + " transforms of size " + size + " do not fit in " + re.length + " samples");
    }
    scratch = scratch.atLeast(size * batch + Simd.FLOAT_LANES);
    float[] xi = re, xq = im;
    int run = batch;
    for (int p = 0; p < passes.length; p++) {
      boolean toData = p % 2 == 1 || p == passes.length - 1;
      float[] yi = toData ? re : scratch.i(), yq = toData ? im : scratch.q();
      passes[p].apply(xi, xq, yi, yq, run, padded);
      run *= passes[p].radix();
      xi = yi;
      xq = yq;
    }
  }
}
