package io.coopsdr.phy.dsttc;

/**
 * One frame's paths, as a search that runs input by input needs them. The newest input first shows
 * {@link #lead} samples after it is sent; the paths that show it there are the fresh ones.
 */
final class FrameEchoes {
  private final Encoder encoder;
  private final int[] relays;
  private final int[] lags;
  private final float[] gainsRe;
  private final float[] gainsIm;
  private int count;
  private int freshCount;
  private int lead;

  /** The result of the last sum. */
  float re;

  float im;

  FrameEchoes(Encoder encoder, int maxLag) {
    this.encoder = encoder;
    int size = encoder.relays() * (maxLag + 1);
    relays = new int[size];
    lags = new int[size];
    gainsRe = new float[size];
    gainsIm = new float[size];
  }

  /** Lists a lane's paths in the order in which they show an input. */
  void load(TappedChannel channel, int lane) {
    count = 0;
    freshCount = 0;
    for (int age = 0; age <= channel.lags() + encoder.memory(); age++) {
      for (int relay = 0; relay < encoder.relays(); relay++) {
        int lag = age - encoder.latency(relay);
        if (lag >= 0 && lag <= channel.lags()) {
          add(relay, lag, channel.tap(lane, relay, lag, 0), channel.tap(lane, relay, lag, 1));
        }
      }
      if (freshCount == 0) {
        freshCount = count;
        lead = age;
      }
    }
  }

  private void add(int relay, int lag, float gainRe, float gainIm) {
    if (gainRe != 0 || gainIm != 0) {
      relays[count] = relay;
      lags[count] = lag;
      gainsRe[count] = gainRe;
      gainsIm[count++] = gainIm;
    }
  }

  int lead() {
    return lead;
  }

  /** Sums the paths that depend on the window's newest input. */
  void sumFresh(long window) {
    sum(window, 0, freshCount);
  }

  /** Sums the paths that do not. */
  void sumOlder(long window) {
    sum(window, freshCount, count);
  }

  private void sum(long window, int first, int end) {
    re = 0;
    im = 0;
    long then = window << (lead * encoder.bits());
    for (int path = first; path < end; path++) {
      int symbol = encoder.symbol(relays[path], then >>> (lags[path] * encoder.bits()));
      float symbolRe = encoder.coordinate(symbol, 0);
      float symbolIm = encoder.coordinate(symbol, 1);
      re += gainsRe[path] * symbolRe - gainsIm[path] * symbolIm;
      im += gainsRe[path] * symbolIm + gainsIm[path] * symbolRe;
    }
  }
}
