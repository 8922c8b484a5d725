package io.coopsdr.phy.channel;

import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;

/** Noise in a band: random spectra, transformed and overlapped by half under a sine window. */
final class NoiseBand implements Interferer {
  private static final int SIZE = 4096;
  private static final int HOP = SIZE / 2;

  private final Fft fft = new Fft(SIZE);
  private final IqBuffer window = new IqBuffer(SIZE);
  private final IqBuffer piece = new IqBuffer(SIZE);
  private final IqBuffer ready = new IqBuffer(HOP);
  private final GaussianNoise noise;
  private final int firstBin;
  private final int bins;
  private final double power;
  private int used = HOP;

  NoiseBand(double power, double centre, double width, long seed) {
    if (!(power >= 0 && width > 0 && width <= 1)) {
      throw new IllegalArgumentException(
          "A band cannot have power " + power + " and width " + width);
    }
    this.power = power;
    noise = new GaussianNoise(seed);
    bins = Math.max(1, (int) Math.round(width * SIZE));
    firstBin = Math.floorMod(Math.round(centre * SIZE - (bins - 1) / 2.0), SIZE);
    for (int n = 0; n < SIZE; n++) {
      window.i()[n] = (float) StrictMath.sin(Math.PI * (n + 0.5) / SIZE);
    }
    drawPiece();
  }

  @Override
  public void add(IqBuffer out, int offset, int count) {
    for (int done = 0; done < count; ) {
      if (used == HOP) {
        piece.copyTo(HOP, ready, 0, HOP);
        drawPiece();
        Samples.addScaled(piece, 0, 1, 0, ready, 0, HOP);
        used = 0;
      }
      int part = Math.min(count - done, HOP - used);
      Samples.addScaled(ready, used, 1, 0, out, offset + done, part);
      used += part;
      done += part;
    }
  }

  private void drawPiece() {
    int beforeWrap = Math.min(bins, SIZE - firstBin);
    piece.clear(0, SIZE);
    noise.fill(piece, firstBin, beforeWrap, power / bins);
    noise.fill(piece, 0, bins - beforeWrap, power / bins);
    fft.inverse(piece, 0, piece, 0);
    Samples.multiply(piece, 0, window, 0, piece, 0, SIZE);
  }
}
