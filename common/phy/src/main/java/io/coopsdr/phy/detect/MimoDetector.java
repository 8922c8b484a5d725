package io.coopsdr.phy.detect;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.dsp.Transpose;
import java.util.Arrays;

/**
 * Exact maximum-likelihood detection of y = Hs plus white noise, for any matrix H and symbols s of
 * unit mean energy. An instance serves one thread.
 */
public final class MimoDetector {
  /** Vectors worked on at once, one to a lane. */
  private static final int BATCH = 208;

  private final int outputs;
  private final int inputs;
  private final BlockDetector detector;
  private final IqBuffer matrixLanes;
  private final IqBuffer receivedLanes;
  private final IqBuffer product = new IqBuffer(BATCH);
  private final int[] batchLabels;

  /** A detector for matrices of {@code outputs} rows and {@code inputs} columns. */
  public MimoDetector(int outputs, int inputs, Constellation constellation) {
    this.outputs = outputs;
    this.inputs = inputs;
    detector = BlockDetector.of(Precoder.identity(inputs, constellation), BATCH);
    matrixLanes = new IqBuffer(outputs * inputs * BATCH);
    receivedLanes = new IqBuffer(outputs * BATCH);
    batchLabels = new int[BATCH * inputs];
  }

  /**
   * Detects {@code vectors} received vectors.
   *
   * @param channels the matrices end to end, each row by row
   * @param vectorsPerChannel how many vectors in a row went through each matrix
   * @param received the vectors end to end
   * @param labels receives the {@link Constellation} labels of each vector's symbols, end to end
   * @throws io.coopsdr.phy.BadInputException if the vectors are too long to search at their SNR
   */
  public void detect(
      IqBuffer channels, int vectorsPerChannel, IqBuffer received, int vectors, int[] labels) {
    BlockEvidence evidence = detector.evidence();
    for (int first = 0; first < vectors; first += BATCH) {
      int count = Math.min(BATCH, vectors - first);
      loadMatrices(channels, vectorsPerChannel, first, count);
      Transpose.gather(received, first * outputs, outputs, outputs, count, receivedLanes, BATCH);
      for (int k = 0; k < inputs; k++) {
        correlate(k, receivedLanes, 0, 1, evidence.matchedOffset(k));
        for (int j = 0; j <= k; j++) {
          correlate(j, matrixLanes, k, inputs, evidence.gramOffset(j, k));
        }
      }
      detector.decide(count, batchLabels);
      System.arraycopy(batchLabels, 0, labels, first * inputs, count * inputs);
    }
  }

  private void loadMatrices(IqBuffer channels, int vectorsPerChannel, int first, int count) {
    int size = outputs * inputs;
    if (vectorsPerChannel == 1) {
      Transpose.gather(channels, first * size, size, size, count, matrixLanes, BATCH);
      return;
    }
    for (int lane = 0; lane < count; ) {
      int channel = (first + lane) / vectorsPerChannel;
      int end = Math.min(count, (channel + 1) * vectorsPerChannel - first);
      for (int n = 0; n < size; n++) {
        int from = channel * size + n;
        Arrays.fill(matrixLanes.i(), n * BATCH + lane, n * BATCH + end, channels.i()[from]);
        Arrays.fill(matrixLanes.q(), n * BATCH + lane, n * BATCH + end, channels.q()[from]);
      }
      lane = end;
    }
  }

  /** Sets a run of the evidence to H[:, column]ᴴ times a column of a matrix of some width. */
  private void correlate(int column, IqBuffer other, int otherColumn, int width, int run) {
    IqBuffer values = detector.evidence().values();
    Samples.multiplyConjugate(
        other, otherColumn * BATCH, matrixLanes, column * BATCH, values, run, BATCH);
    for (int row = 1; row < outputs; row++) {
      int from = (row * width + otherColumn) * BATCH;
      Samples.multiplyConjugate(
          other, from, matrixLanes, (row * inputs + column) * BATCH, product, 0, BATCH);
      Samples.addScaled(product, 0, 1, 0, values, run, BATCH);
    }
  }
}
