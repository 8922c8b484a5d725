package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;
import java.util.Arrays;

/**
 * The MMSE estimate x̂ = (R + I)⁻¹z of BPSK or QPSK blocks in which only entries 2t and 2t + 1 are
 * coupled, as in an Alamouti matrix. The rotation Θ is unitary, so the symbols are Θᴴx̂, and each
 * has about the mean of the entries' errors.
 */
final class LinearEstimate {
  /** At 12 dB one QPSK bit in 30,000 is wrong, which a search could hardly better. */
  private static final float SURE_ERROR = 1f / 16;

  private final Precoder precoder;
  private final BlockEvidence evidence;
  private final boolean vector;
  private final int size;
  private final int stride;
  private final IqBuffer entries;
  private final IqBuffer weights;

  /** Each block's squared error, summed over its entries. */
  private final float[] errors;

  /** Where the runs of two coupled entries lie: R[u,u], R[u,v], R[v,v], and z or x̂ at u and v. */
  record Couple(int uu, int uv, int vv, int u, int v) {}

  private final Couple[] couples;
  private final boolean[] allowed;

  LinearEstimate(Precoder precoder, BlockEvidence evidence, boolean vector) {
    this.precoder = precoder;
    this.evidence = evidence;
    this.vector = vector;
    size = precoder.size();
    stride = evidence.stride();
    entries = new IqBuffer(size * stride);
    errors = new float[stride];
    weights = new IqBuffer(size * size);
    double gain = 4 * precoder.constellation().halfStep() * size;
    for (int n = 0; n < size * size; n++) {
      weights.i()[n] = (float) (gain * precoder.re(n % size, n / size));
      weights.q()[n] = (float) (-gain * precoder.im(n % size, n / size));
    }
    allowed = new boolean[evidence.inUse().length];
    couples = new Couple[size / 2];
    for (int u = 0; u + 1 < size; u += 2) {
      couples[u / 2] =
          new Couple(
              allow(u, u),
              allow(u, u + 1),
              allow(u + 1, u + 1),
              evidence.matchedOffset(u),
              evidence.matchedOffset(u + 1));
    }
  }

  private int allow(int row, int column) {
    allowed[BlockEvidence.pair(row, column)] = true;
    return evidence.entryOffset(BlockEvidence.pair(row, column));
  }

  /**
   * Estimates the entries, and says whether the evidence has this form and many blocks are sure.
   */
  boolean equalize(int blocks) {
    boolean fits = size % 2 == 0 && precoder.constellation().bitsPerAxis() == 1;
    for (int entry = 0; entry < allowed.length; entry++) {
      fits &= allowed[entry] || !evidence.inUse()[entry];
    }
    if (!fits) {
      return false;
    }
    Arrays.fill(errors, 0);
    for (Couple couple : couples) {
      if (vector) {
        VectorLinearEstimate.solve(evidence.values(), couple, entries, errors, blocks);
      } else {
        solve(couple, blocks);
      }
    }
    int sure = 0, tried = 0;
    for (int block = 0; block < blocks; block += 16, tried++) {
      sure += isSure(block, 1) ? 1 : 0;
    }
    return 4 * sure > tried;
  }

  boolean isSure(int firstBlock, int count) {
    boolean sure = true;
    for (int block = firstBlock; block < firstBlock + count; block++) {
      sure &= errors[block] < size * SURE_ERROR;
    }
    return sure;
  }

  /** Writes bit n of block b at {@code n * stride + b}, and may overwrite one more run. */
  void writeSoftBits(int blocks, float[] llrs) {
    // BPSK has no use for the imaginary part, which the next symbol then covers.
    int bits = precoder.constellation().bitsPerSymbol();
    for (int symbol = 0; symbol < size; symbol++) {
      int to = symbol * bits * stride;
      if (vector) {
        VectorLinearEstimate.rotate(weights, symbol * size, entries, errors, llrs, to, blocks);
      } else {
        rotate(symbol * size, llrs, to, blocks);
      }
    }
  }

  private void solve(Couple at, int blocks) {
    float[] i = evidence.values().i(), q = evidence.values().q();
    for (int n = 0; n < blocks; n++) {
      float uu = i[at.uu + n] + 1, vv = i[at.vv + n] + 1, re = i[at.uv + n], im = q[at.uv + n];
      // det(R + I) is at least tr R + 1, whatever the rounding.
      float inverse = 1 / Math.max(uu * vv - re * re - im * im, uu + vv - 1);
      float ui = i[at.u + n], uq = q[at.u + n], vi = i[at.v + n], vq = q[at.v + n];
      entries.i()[at.u + n] = (vv * ui - re * vi + im * vq) * inverse;
      entries.q()[at.u + n] = (vv * uq - re * vq - im * vi) * inverse;
      entries.i()[at.v + n] = (uu * vi - re * ui - im * uq) * inverse;
      entries.q()[at.v + n] = (uu * vq - re * uq + im * ui) * inverse;
      errors[n] += (uu + vv) * inverse;
    }
  }

  private void rotate(int firstWeight, float[] llrs, int to, int blocks) {
    for (int n = 0; n < blocks; n++) {
      float re = 0, im = 0;
      for (int k = 0; k < size; k++) {
        float a = weights.i()[firstWeight + k], b = weights.q()[firstWeight + k];
        re += a * entries.i()[k * stride + n] - b * entries.q()[k * stride + n];
        im += a * entries.q()[k * stride + n] + b * entries.i()[k * stride + n];
      }
      llrs[to + n] = re / errors[n];
      llrs[to + stride + n] = im / errors[n];
    }
  }
}
