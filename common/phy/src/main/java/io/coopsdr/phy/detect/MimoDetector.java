package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;

/**
 * Exact maximum-likelihood detection of y = Hs plus white noise, for any matrix H and symbols s of
 * unit mean energy. An instance serves one thread.
 */
public final class MimoDetector {
  private static final int BATCH = 80;

  private final int outputs;
  private final int inputs;
  private final BlockDetector detector;
  private final int[] batchLabels;

  /** A detector for matrices of {@code outputs} rows and {@code inputs} columns. */
  public MimoDetector(int outputs, int inputs, Constellation constellation) {
    this.outputs = outputs;
    this.inputs = inputs;
    detector = BlockDetector.of(Precoder.identity(inputs, constellation), BATCH);
    batchLabels = new int[BATCH * inputs];
  }

  /**
   * Detects {@code vectors} received vectors.
   *
   * @param channels the matrices end to end, each row by row
   * @param vectorsPerChannel how many vectors in a row went through each matrix
   * @param received the vectors end to end
   * @param labels receives the {@link Constellation} labels of each vector's symbols, end to end
   */
  public void detect(
      IqBuffer channels, int vectorsPerChannel, IqBuffer received, int vectors, int[] labels) {
    for (int first = 0; first < vectors; first += BATCH) {
      int count = Math.min(BATCH, vectors - first);
      for (int block = 0; block < count; ) {
        int channel = (first + block) / vectorsPerChannel;
        int end = Math.min(count, (channel + 1) * vectorsPerChannel - first);
        putGram(channels, channel * outputs * inputs, block, end);
        putMatched(channels, channel * outputs * inputs, received, first, block, end);
        block = end;
      }
      detector.decide(count, batchLabels);
      System.arraycopy(batchLabels, 0, labels, first * inputs, count * inputs);
    }
  }

  /** R = HᴴH, for blocks from {@code start} to before {@code end}. */
  private void putGram(IqBuffer channels, int matrix, int start, int end) {
    float[] hi = channels.i();
    float[] hq = channels.q();
    IqBuffer values = detector.evidence().values();
    for (int k = 0; k < inputs; k++) {
      for (int j = 0; j <= k; j++) {
        float re = 0;
        float im = 0;
        for (int r = 0, row = matrix; r < outputs; r++, row += inputs) {
          re += hi[row + j] * hi[row + k] + hq[row + j] * hq[row + k];
          im += hi[row + j] * hq[row + k] - hq[row + j] * hi[row + k];
        }
        int run = detector.evidence().gramOffset(j, k);
        for (int block = start; block < end; block++) {
          values.i()[run + block] = re;
          values.q()[run + block] = im;
        }
      }
    }
  }

  /** z = Hᴴy, for the same blocks. */
  private void putMatched(
      IqBuffer channels, int matrix, IqBuffer received, int first, int start, int end) {
    float[] yi = received.i();
    float[] yq = received.q();
    float[] zi = detector.evidence().values().i();
    float[] zq = detector.evidence().values().q();
    for (int k = 0; k < inputs; k++) {
      int run = detector.evidence().matchedOffset(k);
      for (int r = 0; r < outputs; r++) {
        float re = channels.i()[matrix + r * inputs + k];
        float im = channels.q()[matrix + r * inputs + k];
        for (int block = start; block < end; block++) {
          int at = (first + block) * outputs + r;
          zi[run + block] = (r == 0 ? 0 : zi[run + block]) + re * yi[at] + im * yq[at];
          zq[run + block] = (r == 0 ? 0 : zq[run + block]) + re * yq[at] - im * yi[at];
        }
      }
    }
  }
}
