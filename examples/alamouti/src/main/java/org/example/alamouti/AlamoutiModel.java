package org.example.alamouti;

import static org.example.alamouti.AlamoutiAirCode.FFT_SIZE;

import io.coopsdr.phy.channel.DelayProfile;
import io.coopsdr.phy.channel.Paths;
import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.ErrorCounts;
import io.coopsdr.phy.scheme.LinkModel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** The textbook link. A frame is two OFDM symbols with all tones in use, on one known channel. */
final class AlamoutiModel implements LinkModel {
  private final int relays;
  private final DelayProfile profile;
  private final int symbolBits;
  private final PairCode code;
  private final byte[] bits;
  private final float[] llrs;
  private final List<IqBuffer> gains = List.of(new IqBuffer(FFT_SIZE), new IqBuffer(FFT_SIZE));
  private final IqBuffer sent = new IqBuffer(FFT_SIZE);
  private final IqBuffer heard = new IqBuffer(FFT_SIZE);
  private final float[] noisePower = new float[FFT_SIZE];

  AlamoutiModel(int relays, double[] delaysSamples, Constellation constellation) {
    this.relays = relays;
    profile = DelayProfile.rays(delaysSamples);
    symbolBits = constellation.bitsPerSymbol();
    code = new PairCode(constellation, FFT_SIZE);
    bits = new byte[code.bits()];
    llrs = new float[code.bits()];
  }

  @Override
  public void run(double snrDb, long seed, int frames, ErrorCounts counts) {
    SplittableRandom random = new SplittableRandom(seed);
    GaussianNoise noise = new GaussianNoise(seed);
    Arrays.fill(noisePower, (float) Math.pow(10, -snrDb / 10));
    for (int frame = 0; frame < frames; frame++) {
      for (int n = 0; n < bits.length; n++) {
        bits[n] = (byte) random.nextInt(2);
      }
      for (int role = 0; role < relays; role++) {
        respond(profile.draw(random).scaled(1 / Math.sqrt(relays)), gains.get(role));
      }
      for (int time = 0; time < 2; time++) {
        noise.fill(heard, 0, FFT_SIZE, noisePower[0]);
        for (int role = 0; role < relays; role++) {
          code.encode(role, time, bits, 0, sent);
          Samples.multiply(sent, 0, gains.get(role), 0, sent, 0, FFT_SIZE);
          Samples.addScaled(sent, 0, 1, 0, heard, 0, FFT_SIZE);
        }
        code.observe(time, heard, gains.get(0), gains.get(1), noisePower);
      }
      code.detect(llrs, 0);
      count(counts);
    }
  }

  @Override
  public int framesPerChunk() {
    return 1000;
  }

  /** H(k) = Σ gain · exp(−j2π·k·delay/N). */
  private static void respond(Paths paths, IqBuffer out) {
    out.clear(0, FFT_SIZE);
    for (int p = 0; p < paths.pathCount(); p++) {
      for (int k = 0; k < FFT_SIZE; k++) {
        double radians = -2 * Math.PI * k * paths.delaySamples(p) / FFT_SIZE;
        double cos = Math.cos(radians), sin = Math.sin(radians);
        out.i()[k] += (float) (paths.gainI(p) * cos - paths.gainQ(p) * sin);
        out.q()[k] += (float) (paths.gainI(p) * sin + paths.gainQ(p) * cos);
      }
    }
  }

  private void count(ErrorCounts counts) {
    int wrongBits = 0, wrongSymbols = 0;
    for (int first = 0; first < bits.length; first += symbolBits) {
      int before = wrongBits;
      for (int n = first; n < first + symbolBits; n++) {
        wrongBits += (llrs[n] > 0 ? 1 : 0) ^ bits[n];
      }
      wrongSymbols += wrongBits > before ? 1 : 0;
    }
    counts.addFrame(bits.length, wrongBits, bits.length / symbolBits, wrongSymbols);
  }
}
