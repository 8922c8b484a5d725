package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiTransmitter;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;

/**
 * Measures the fixed delay of a radio's filters, from a sent sample's time to its time when
 * received, by hearing a short frame of its own. The frame is found by correlation, so it may be
 * clipped, or 9 dB under the noise and other nodes' bursts.
 */
final class DelayProbe {
  /** How a radio has turned out. */
  enum Verdict {
    ON_TIME,
    /** Its bursts left when they were written, whatever their timestamps. */
    IGNORES_TIME,
    UNHEARD
  }

  record Result(Verdict verdict, double delaySamples) {}

  private static final int ATTEMPTS = 12;
  private static final int FRAME_BYTES = 48;

  /** The preamble and the SIGNAL field are the same in every frame, and so are left out. */
  private static final int COMMON_SAMPLES = 400;

  /** Of the power heard, the share that must match. Noise reaches 0.015. */
  private static final double MIN_MATCH = 0.1;

  private static final double MAX_DELAY_SECONDS = 0.001;
  private static final int MIN_SEARCH_SAMPLES = 1024;
  private static final int EARLY_SAMPLES = 256;

  /** Probes go at random times, up to this far apart, so that they do not keep colliding. */
  private static final double SPREAD_SECONDS = 0.02;

  private final Radio radio;
  private final LongSupplier now;
  private final int maxDelay;
  private final WifiTransmitter transmitter = new WifiTransmitter();
  private final IqBuffer frame = new IqBuffer(WifiRate.MBPS_6.sampleCount(FRAME_BYTES));
  private final int length = frame.length() - COMMON_SAMPLES;
  private final RxBlock block = new RxBlock(1 << 15);
  private final IqBuffer sum = new IqBuffer(1);

  /** {@code now} gives the index that is on the air. */
  DelayProbe(Radio radio, LongSupplier now) {
    this.radio = radio;
    this.now = now;
    maxDelay = (int) Math.max(MIN_SEARCH_SAMPLES, MAX_DELAY_SECONDS * radio.sampleRateHz());
  }

  /** Probes until two agree. */
  Result measure() throws IOException {
    double last = Double.NaN;
    int heardEarly = 0;
    for (int attempt = 0; attempt < ATTEMPTS && heardEarly < 2; attempt++) {
      makeFrame();
      long spread = Math.round(SPREAD_SECONDS * radio.sampleRateHz());
      int ahead =
          (int)
              (EARLY_SAMPLES
                  + radio.timing().leadSamples()
                  + ThreadLocalRandom.current().nextLong(spread));
      long from = Math.max(block.endSample(), now.getAsLong());
      radio.send(frame, frame.length(), from + ahead);
      IqBuffer heard = listen(from, ahead + maxDelay + frame.length());
      double delay = find(heard, ahead - EARLY_SAMPLES, ahead + maxDelay) - ahead;
      if (Math.abs(delay - last) <= 1) {
        return new Result(Verdict.ON_TIME, (delay + last) / 2);
      } else if (!Double.isNaN(delay)) {
        last = delay;
      } else if (!Double.isNaN(find(heard, 0, ahead - EARLY_SAMPLES))) {
        heardEarly++;
      }
    }
    return new Result(heardEarly < 2 ? Verdict.UNHEARD : Verdict.IGNORES_TIME, 0);
  }

  /** Random bytes tell it from another node's probe. No node takes it for data. */
  private void makeFrame() {
    byte[] bytes = new byte[FRAME_BYTES];
    ThreadLocalRandom.current().nextBytes(bytes);
    bytes[0] |= 3; // An unassigned protocol version, which 802.11 stations discard.
    MacFrame.seal(bytes);
    var unused = transmitter.transmit(WifiRate.MBPS_6, bytes, frame, 0);
  }

  private IqBuffer listen(long from, int count) throws IOException {
    IqBuffer heard = new IqBuffer(count);
    while (block.endSample() < from + count && radio.receive(block)) {
      long first = Math.max(from, block.firstSample());
      int overlap = (int) Math.max(0, Math.min(from + count, block.endSample()) - first);
      if (overlap > 0) {
        block
            .samples()
            .copyTo((int) (first - block.firstSample()), heard, (int) (first - from), overlap);
      }
    }
    Samples.sanitize(heard, 0, count);
    Samples.mean(heard, 0, count, sum, 0);
    Samples.addConstant(heard, 0, -sum.i()[0], -sum.q()[0], heard, 0, count);
    return heard;
  }

  /** Where between two offsets the frame starts, to a fraction of a sample; NaN if nowhere. */
  private double find(IqBuffer heard, int from, int to) {
    int best = from + 1;
    double peak = 0;
    for (int start = from + 1; start < to - 1; start++) {
      double match = match(heard, start);
      if (match > peak) {
        peak = match;
        best = start;
      }
    }
    double energies =
        Samples.energy(frame, COMMON_SAMPLES, length)
            * Samples.energy(heard, best + COMMON_SAMPLES, length);
    if (!(peak * peak > MIN_MATCH * energies)) {
      return Double.NaN;
    }
    double before = match(heard, best - 1), after = match(heard, best + 1);
    double side = Math.max(before, after);
    return best + Math.signum(after - before) * fractionOfPeak(side / peak);
  }

  /**
   * How far the true peak lies from the largest sample, given the ratio of its larger neighbour to
   * it. The frame fills a band B of the rate evenly, so the correlation is sinc(B t).
   */
  private static double fractionOfPeak(double ratio) {
    double fraction = 0;
    while (fraction < 0.5 && sinc(1 - fraction) < ratio * sinc(fraction)) {
      fraction += 0.01;
    }
    return fraction;
  }

  private static double sinc(double samples) {
    double angle = Math.PI * FrontEnd.OCCUPIED * samples;
    return angle == 0 ? 1 : Math.sin(angle) / angle;
  }

  private double match(IqBuffer heard, int start) {
    Samples.dot(heard, start + COMMON_SAMPLES, frame, COMMON_SAMPLES, length, sum, 0);
    return Math.sqrt((double) sum.i()[0] * sum.i()[0] + (double) sum.q()[0] * sum.q()[0]);
  }
}
