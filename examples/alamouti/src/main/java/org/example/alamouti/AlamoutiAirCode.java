package org.example.alamouti;

import io.coopsdr.phy.detect.Constellation;
import io.coopsdr.phy.dsp.Fft;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.AirCode;
import io.coopsdr.phy.scheme.Branch;
import io.coopsdr.phy.scheme.Reception;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The code on the air: segments of 16 OFDM symbols of 64 + 16 samples, with 52 tones. */
final class AlamoutiAirCode implements AirCode {
  static final int FFT_SIZE = 64;
  static final int PREFIX_SAMPLES = 16;

  private static final int SYMBOL_SAMPLES = FFT_SIZE + PREFIX_SAMPLES;
  private static final int SYMBOLS = 16;
  private static final int TONES = 52;

  /** At 0.4 the relays' phases part by half a cycle in a symbol, and a pair cannot be separated. */
  private static final double MAX_CFO_SPREAD_SUBCARRIERS = 0.2;

  private final PairCode code;
  private final Fft fft = new Fft(FFT_SIZE);
  private final IqBuffer bins = new IqBuffer(FFT_SIZE);
  private final IqBuffer tones = new IqBuffer(TONES);
  private final List<IqBuffer> gains = List.of(new IqBuffer(TONES), new IqBuffer(TONES));
  private final float[] noisePower = new float[TONES];

  /** Each link's gain on each tone in the current segment, in the order of the branches. */
  private final List<IqBuffer> responses = new ArrayList<>();

  AlamoutiAirCode(Constellation constellation) {
    code = new PairCode(constellation, TONES);
  }

  @Override
  public int segmentBits() {
    return code.bits() * SYMBOLS / 2;
  }

  @Override
  public int segmentSamples() {
    return SYMBOLS * SYMBOL_SAMPLES;
  }

  @Override
  public int windowSamples() {
    return PREFIX_SAMPLES;
  }

  @Override
  public double maxCfoSpreadCyclesPerSample() {
    return MAX_CFO_SPREAD_SUBCARRIERS / FFT_SIZE;
  }

  @Override
  public void modulate(int role, byte[] bits, int segments, IqBuffer out, int offset, int stride) {
    float scale = (float) (1 / Math.sqrt(TONES));
    for (int n = 0; n < segments * SYMBOLS; n++) {
      code.encode(role, n % 2, bits, n / 2 * code.bits(), tones);
      bins.clear(0, FFT_SIZE);
      for (int tone = 0; tone < TONES; tone++) {
        bins.i()[bin(tone)] = scale * tones.i()[tone];
        bins.q()[bin(tone)] = scale * tones.q()[tone];
      }
      int start = offset + n / SYMBOLS * stride + n % SYMBOLS * SYMBOL_SAMPLES;
      fft.inverse(bins, 0, out, start + PREFIX_SAMPLES);
      out.copyTo(start + FFT_SIZE, out, start, PREFIX_SAMPLES);
    }
  }

  @Override
  public void demodulate(Reception reception, float[] llrs) {
    for (int segment = 0; segment < reception.segments(); segment++) {
      findResponses(reception, segment);
      for (int symbol = 0; symbol < SYMBOLS; symbol++) {
        int firstLink = 0;
        for (Branch branch : reception.branches()) {
          observe(branch, firstLink, segment, symbol);
          firstLink += branch.links().size();
        }
        if (symbol % 2 == 1) {
          code.detect(llrs, segment * segmentBits() + symbol / 2 * code.bits());
        }
      }
    }
  }

  private void findResponses(Reception reception, int segment) {
    int next = 0;
    for (Branch branch : reception.branches()) {
      for (Branch.Link link : branch.links()) {
        // A window that starts early sees every path that much later.
        IqBuffer taps = link.taps(segment);
        bins.clear(0, FFT_SIZE);
        for (int l = 0; l < Branch.TAPS; l++) {
          int delay = Math.floorMod(l - Branch.PRECURSOR + earlySamples(branch), FFT_SIZE);
          bins.i()[delay] = taps.i()[l];
          bins.q()[delay] = taps.q()[l];
        }
        if (next == responses.size()) {
          responses.add(new IqBuffer(TONES));
        }
        transform(bins, 0, 1, responses.get(next++));
      }
    }
  }

  /** Gives the detector one branch's tones in one symbol, with their gains and their noise. */
  private void observe(Branch branch, int firstLink, int segment, int symbol) {
    int window = symbol * SYMBOL_SAMPLES + PREFIX_SAMPLES - earlySamples(branch);
    transform(branch.samples(), branch.start(segment) + window, Math.sqrt(TONES) / FFT_SIZE, tones);
    Arrays.fill(noisePower, branch.noisePower(segment) * TONES / FFT_SIZE);
    gains.forEach(gain -> gain.clear(0, TONES));
    for (int n = 0; n < branch.links().size(); n++) {
      Branch.Link link = branch.links().get(n);
      IqBuffer response = responses.get(firstLink + n);
      // An offset of ε subcarriers turns a tone, leaves sinc(ε) of it, and leaks the rest.
      double x = Math.PI * link.cfoCyclesPerSample() * FFT_SIZE;
      double kept = x == 0 ? 1 : Math.sin(x) / x;
      double radians = 2 * Math.PI * link.cfoCyclesPerSample() * (window + (FFT_SIZE - 1) / 2.0);
      float i = (float) (kept * Math.cos(radians)), q = (float) (kept * Math.sin(radians));
      Samples.addScaled(response, 0, i, q, gains.get(link.role()), 0, TONES);
      for (int k = 0; k < TONES; k++) {
        double power = response.i()[k] * response.i()[k] + response.q()[k] * response.q()[k];
        noisePower[k] += (float) ((1 - kept * kept) * power);
      }
    }
    code.observe(symbol % 2, tones, gains.get(0), gains.get(1), noisePower);
  }

  private void transform(IqBuffer in, int offset, double scale, IqBuffer out) {
    fft.forward(in, offset, bins, 0);
    for (int tone = 0; tone < TONES; tone++) {
      out.i()[tone] = (float) (scale * bins.i()[bin(tone)]);
      out.q()[tone] = (float) (scale * bins.q()[bin(tone)]);
    }
  }

  /** Centres the paths in the prefix, which leaves room for their skirts on both sides. */
  private static int earlySamples(Branch branch) {
    return Math.max(0, PREFIX_SAMPLES - branch.spanSamples()) / 2;
  }

  /** Subcarriers −26 to 26 without the centre. */
  private static int bin(int tone) {
    return tone < TONES / 2 ? FFT_SIZE - TONES / 2 + tone : tone - TONES / 2 + 1;
  }
}
