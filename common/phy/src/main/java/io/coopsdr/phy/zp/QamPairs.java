package io.coopsdr.phy.zp;

import static io.coopsdr.phy.zp.Lanes.COUNT;

import io.coopsdr.phy.detect.BlockEvidence;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.detect.PairDetector;
import io.coopsdr.phy.detect.Precoder;
import io.coopsdr.phy.dsp.IqBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Dual-carrier modulation for QAM, on the paper's tone plan: two symbols are rotated together onto
 * tones k and k + 64. Bit n of pair k is bit 64n + k of the block.
 */
final class QamPairs implements ToneMapper {
  private static final int PAIRS = TonePlan.TONES / 2;
  private static final int RUN = PAIRS * COUNT;

  private final int bitsPerAxis;
  private final PairDetector detector;

  /** An axis of the lower tone and of the upper, by that axis's bits of both symbols. */
  private final float[][] values;

  QamPairs(Constellation constellation) {
    bitsPerAxis = constellation.bitsPerAxis();
    Precoder precoder = Precoder.paired(2, constellation);
    detector = new PairDetector(precoder, RUN);
    int levels = 1 << bitsPerAxis;
    values = new float[2][levels * levels];
    for (int tone = 0; tone < 2; tone++) {
      for (int label = 0; label < levels * levels; label++) {
        values[tone][label] =
            (float)
                (precoder.re(tone, 0) * constellation.real(label % levels)
                    + precoder.re(tone, 1) * constellation.real(label / levels));
      }
    }
  }

  @Override
  public int bitsPerBlock(TonePlan plan) {
    return 4 * bitsPerAxis * PAIRS;
  }

  @Override
  public void map(TonePlan plan, byte[] bits, int offset, float level, IqBuffer tones, int lane) {
    for (int axis = 0; axis < 2; axis++) {
      float[] out = axis == 0 ? tones.i() : tones.q();
      int u = offset + axis * bitsPerAxis * PAIRS;
      int v = u + 2 * bitsPerAxis * PAIRS;
      for (int k = 0; k < PAIRS; k++) {
        int label = 0;
        for (int bit = 0; bit < bitsPerAxis; bit++) {
          label |= (bits[u + bit * PAIRS + k] | bits[v + bit * PAIRS + k] << bitsPerAxis) << bit;
        }
        out[k * COUNT + lane] = level * values[0][label];
        out[RUN + k * COUNT + lane] = level * values[1][label];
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
    BlockEvidence evidence = detector.evidence();
    for (int tone = 0; tone < 2; tone++) {
      equalizer.matched().copyTo(tone * RUN, evidence.values(), evidence.matchedOffset(tone), RUN);
      System.arraycopy(
          equalizer.precision(),
          tone * RUN,
          evidence.values().i(),
          evidence.gramOffset(tone, tone),
          RUN);
    }
    int blockBits = bitsPerBlock(plan);
    for (int lane = 0; priors != null && lane < lanes; lane++) {
      for (int n = 0; n < blockBits; n++) {
        detector.priors()[n * COUNT + lane] = priors[offset + lane * blockBits + n];
      }
    }
    float[] soft = priors == null ? detector.softBits(RUN) : detector.extrinsicBits(RUN);
    for (int lane = 0; lane < lanes; lane++) {
      for (int n = 0; n < blockBits; n++) {
        llrs[offset + lane * blockBits + n] = soft[n * COUNT + lane];
      }
    }
  }
}
