package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Simd;
import io.coopsdr.phy.dsp.Transpose;
import io.coopsdr.phy.scheme.Option;
import org.jspecify.annotations.Nullable;

/** Bits to tones and back, for the block in one lane. A bit b is written as x = 2b - 1. */
enum Modulation implements ToneMapper {
  /** d[k] = (x[2k] + j·x[2k+1]) / √2. */
  QPSK {
    @Override
    public void map(TonePlan plan, byte[] bits, int offset, float level, IqBuffer tones, int lane) {
      float step = level / ROOT_2;
      for (int k = 0; k < plan.dataTones(); k++) {
        int at = plan.dataRow(k) * COUNT + lane;
        tones.i()[at] = step * (2 * bits[offset + 2 * k] - 1);
        tones.q()[at] = step * (2 * bits[offset + 2 * k + 1] - 1);
      }
    }

    @Override
    void demap(TonePlan plan, Equalizer equalizer, int lane, float[] llrs, int offset) {
      float gain = 2 * ROOT_2 * plan.amplitude();
      IqBuffer matched = equalizer.matched();
      for (int k = 0; k < plan.dataTones(); k++) {
        int at = plan.dataRow(k) * COUNT + lane;
        llrs[offset + 2 * k] = gain * matched.i()[at];
        llrs[offset + 2 * k + 1] = gain * matched.q()[at];
      }
    }

    @Override
    int wrongSymbols(TonePlan plan, byte[] wrong) {
      int count = 0;
      for (int k = 0; k < plan.dataTones(); k++) {
        count += wrong[2 * k] | wrong[2 * k + 1];
      }
      return count;
    }

    @Override
    int symbols(TonePlan plan) {
      return plan.dataTones();
    }
  },

  /**
   * Dual-carrier modulation. With h half the data tones and g from {@link #firstBit}, the points u
   * = x[g] + j·x[g+h] and v = x[g+1] + j·x[g+h+1] give d[k] = (2u + v)/√10, d[k+h] = (u - 2v)/√10.
   */
  DCM {
    @Override
    public void map(TonePlan plan, byte[] bits, int offset, float level, IqBuffer tones, int lane) {
      int half = symbols(plan);
      float step = level / ROOT_10;
      for (int axis = 0; axis < 2; axis++) {
        float[] out = axis == 0 ? tones.i() : tones.q();
        for (int k = 0; k < half; k++) {
          int g = offset + firstBit(k, half) + axis * half;
          int u = 2 * bits[g] - 1;
          int v = 2 * bits[g + 1] - 1;
          out[plan.dataRow(k) * COUNT + lane] = step * (2 * u + v);
          out[plan.dataRow(k + half) * COUNT + lane] = step * (u - 2 * v);
        }
      }
    }

    /** Max-log over the four values of (u, v) on an axis, each tone weighted by its precision. */
    @Override
    void demap(TonePlan plan, Equalizer equalizer, int lane, float[] llrs, int offset) {
      int half = symbols(plan);
      float step = plan.amplitude() / ROOT_10;
      float[] precision = equalizer.precision();
      for (int axis = 0; axis < 2; axis++) {
        float[] in = axis == 0 ? equalizer.matched().i() : equalizer.matched().q();
        for (int k = 0; k < half; k++) {
          int low = plan.dataRow(k) * COUNT + lane;
          int high = plan.dataRow(k + half) * COUNT + lane;
          // ln p(u, v) = a·u + b·v - c·u·v + a constant.
          float a = 2 * step * (2 * in[low] + in[high]);
          float b = 2 * step * (in[low] - 2 * in[high]);
          float c = 4 * step * step * (precision[low] - precision[high]);
          int g = offset + firstBit(k, half) + axis * half;
          llrs[g] = 2 * a + Math.abs(b - c) - Math.abs(b + c);
          llrs[g + 1] = 2 * b + Math.abs(a - c) - Math.abs(a + c);
        }
      }
    }

    @Override
    public void demapAll(
        TonePlan plan,
        Equalizer equalizer,
        int lanes,
        float @Nullable [] priors,
        float[] llrs,
        int offset) {
      if (!Simd.ENABLED) {
        super.demapAll(plan, equalizer, lanes, priors, llrs, offset);
        return;
      }
      int half = symbols(plan), bits = plan.bitsPerBlock();
      float step = plan.amplitude() / ROOT_10;
      for (int axis = 0; axis < 2; axis++) {
        float[] in = axis == 0 ? equalizer.matched().i() : equalizer.matched().q();
        for (int k = 0; k < half; k++) {
          VectorLanes.demapPair(
              in,
              equalizer.precision(),
              plan.dataRow(k),
              plan.dataRow(k + half),
              step,
              equalizer.softRows(),
              firstBit(k, half) + axis * half);
        }
      }
      Transpose.copy(equalizer.softRows(), 0, COUNT, llrs, offset, bits, bits, lanes);
    }

    @Override
    int wrongSymbols(TonePlan plan, byte[] wrong) {
      int half = symbols(plan);
      int count = 0;
      for (int k = 0; k < half; k++) {
        int g = firstBit(k, half);
        count += wrong[g] | wrong[g + 1] | wrong[g + half] | wrong[g + half + 1];
      }
      return count;
    }

    @Override
    int symbols(TonePlan plan) {
      return plan.dataTones() / 2;
    }
  };

  private static final float ROOT_2 = (float) Math.sqrt(2);
  private static final float ROOT_10 = (float) Math.sqrt(10);

  static Option option(String defaultValue) {
    return new Option("modulation", defaultValue, "qpsk, or dcm for dual-carrier modulation.");
  }

  @Override
  public int bitsPerBlock(TonePlan plan) {
    return plan.bitsPerBlock();
  }

  @Override
  public void demapAll(
      TonePlan plan,
      Equalizer equalizer,
      int lanes,
      float @Nullable [] priors,
      float[] llrs,
      int offset) {
    for (int lane = 0; lane < lanes; lane++) {
      demap(plan, equalizer, lane, llrs, offset + lane * plan.bitsPerBlock());
    }
  }

  /** Writes ln P(1)/P(0) for the bits of the block that was equalised last. */
  abstract void demap(TonePlan plan, Equalizer equalizer, int lane, float[] llrs, int offset);

  /** Counts the symbols of a block that hold a bit marked 1 in {@code wrong}. */
  abstract int wrongSymbols(TonePlan plan, byte[] wrong);

  /** Symbols in a block: tones for QPSK, pairs of tones for DCM. */
  abstract int symbols(TonePlan plan);

  private static int firstBit(int k, int half) {
    return 2 * k < half ? 2 * k : 2 * k + half;
  }
}
