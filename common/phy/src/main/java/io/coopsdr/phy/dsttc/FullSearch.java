package io.coopsdr.phy.dsttc;

/** Exact maximum likelihood: matched filters, then Viterbi's algorithm on every state. */
final class FullSearch implements FrameSearch {
  private final SequenceDetector detector;
  private final float[] matched;

  FullSearch(LaneKernels kernels, Encoder encoder, int lags, int inputs) {
    detector = new SequenceDetector(kernels, new Trellis(encoder, lags), inputs);
    matched = LaneKernels.rows(detector.steps() * encoder.dimensions());
  }

  @Override
  public void search(TappedChannel channel, float[] samples, double noisePower, byte[] decided) {
    channel.match(samples, matched, detector.steps());
    detector.decide(matched, channel, decided);
  }
}
