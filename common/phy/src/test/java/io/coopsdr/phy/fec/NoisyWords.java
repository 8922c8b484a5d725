package io.coopsdr.phy.fec;

import java.util.SplittableRandom;

/** Random code words sent as BPSK through white noise. */
final class NoisyWords {
  private final LdpcCode code;
  private final double variance;
  private final SplittableRandom random = new SplittableRandom(1);
  final byte[] word;
  final float[] llrs;

  NoisyWords(LdpcCode code, double ebN0Db) {
    this.code = code;
    variance = code.length() / (2.0 * code.messageBits() * Math.pow(10, ebN0Db / 10));
    word = new byte[code.length()];
    llrs = new float[code.length()];
  }

  void next() {
    for (int n = 0; n < code.messageBits(); n++) {
      word[n] = (byte) random.nextInt(2);
    }
    code.encode(word);
    for (int n = 0; n < word.length; n++) {
      double received = 2 * word[n] - 1 + Math.sqrt(variance) * random.nextGaussian();
      llrs[n] = (float) (2 * received / variance);
    }
  }
}
