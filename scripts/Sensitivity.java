package scripts;

import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_1_2;
import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_2_3;
import static io.coopsdr.phy.fec.ConvolutionalCode.RATE_3_4;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.fec.ConvolutionalCode;
import io.coopsdr.phy.fec.Viterbi;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/**
 * Prints the SNR at which each phase I rate loses a tenth of its frames in white noise, and the
 * same for the code alone, as a receiver that is told the time, the offset and the channel would
 * see it.
 */
final class Sensitivity {
  private static final int FRAMES = 500;
  private static final int PSDU_BYTES = 1000;
  private static final int MAX_GAP = 500;
  private static final double STEP_DB = 0.25;

  /** 50 kHz at 20 MS/s. */
  private static final double CFO = 0.0025;

  private final SplittableRandom random = new SplittableRandom(1);
  private final GaussianNoise noise = new GaussianNoise(1);
  private final WifiTransmitter transmitter = new WifiTransmitter(1, false);
  private final Viterbi viterbi = new Viterbi();
  private byte[] sent = new byte[0];
  private int delivered;

  private Sensitivity() {}

  public static void main(String[] args) {
    Sensitivity trial = new Sensitivity();
    // Each rate needs more than the one before, so one sweep upwards serves all.
    double ideal = -2;
    for (WifiRate rate : WifiRate.values()) {
      ideal = crossing(snrDb -> trial.idealLoss(rate, snrDb), ideal - STEP_DB);
      double real = crossing(snrDb -> trial.loss(rate, snrDb), ideal - STEP_DB);
      System.out.printf(Locale.ROOT, "%2d Mb/s: %5.2f dB, ideal %5.2f%n", rate.mbps(), real, ideal);
    }
  }

  private static double crossing(DoubleUnaryOperator lossAt, double fromDb) {
    double snrDb = STEP_DB * Math.ceil(fromDb / STEP_DB);
    double before = 1;
    double loss = lossAt.applyAsDouble(snrDb);
    while (loss > 0.1) {
      before = loss;
      snrDb += STEP_DB;
      loss = lossAt.applyAsDouble(snrDb);
    }
    return snrDb - STEP_DB * Math.log(0.1 / loss) / Math.log(before / loss);
  }

  /** The standard's code, interleaver and Gray map on carriers of gain 1, with folded soft bits. */
  private double idealLoss(WifiRate rate, double snrDb) {
    int carrierBits = new int[] {1, 2, 4, 6}[rate.ordinal() / 2];
    int axisBits = Math.max(carrierBits / 2, 1), symbolBits = 48 * carrierBits;
    ConvolutionalCode code =
        rate.ordinal() % 2 == 1 ? RATE_3_4 : rate == WifiRate.MBPS_48 ? RATE_2_3 : RATE_1_2;
    int count = 16 + 8 * PSDU_BYTES + ConvolutionalCode.TAIL_BITS;
    int padded = (code.codedLength(count) / symbolBits + 1) * symbolBits;
    int[] order = new int[symbolBits];
    for (int k = 0; k < symbolBits; k++) {
      int i = symbolBits / 16 * (k % 16) + k / 16;
      order[axisBits * (i / axisBits) + (i + symbolBits - 16 * i / symbolBits) % axisBits] = k;
    }
    // Levels are the odd numbers, and the signal fills 52 of the 64 carriers.
    double power = carrierBits == 1 ? 1 : 2.0 * ((1 << carrierBits) - 1) / 3;
    double deviation = Math.sqrt(power * 52 / 64 / Math.pow(10, snrDb / 10) / 2);
    byte[] bits = new byte[count], decoded = new byte[count], coded = new byte[padded];
    float[] llrs = new float[padded], depunctured = new float[2 * count];
    int frames = 0, good = 0;
    for (; frames < FRAMES && (frames < 10 || 2 * good > frames); frames++) {
      for (int n = 0; n < count - ConvolutionalCode.TAIL_BITS; n++) {
        bits[n] = (byte) random.nextInt(2);
      }
      code.encode(bits, 0, count, coded, 0);
      for (int at = 0; at < padded; at += axisBits) {
        int symbol = at - at % symbolBits;
        double value = 0;
        for (int b = axisBits - 1; b >= 0; b--) {
          int sign = 2 * coded[symbol + order[at - symbol + b]] - 1;
          value = sign * ((1 << (axisBits - 1 - b)) - value);
        }
        value += deviation * random.nextGaussian();
        for (int b = 0; b < axisBits; b++) {
          llrs[symbol + order[at - symbol + b]] = (float) value;
          value = (1 << (axisBits - 1 - b)) - Math.abs(value);
        }
      }
      code.depuncture(llrs, 0, count, depunctured, 0);
      viterbi.decode(depunctured, 0, count, decoded, 0);
      good += Arrays.equals(bits, decoded) ? 1 : 0;
    }
    return 1 - (double) good / frames;
  }

  /** The share of frames lost; a hopeless SNR is given up early. */
  private double loss(WifiRate rate, double snrDb) {
    WifiReceiver receiver =
        new WifiReceiver(
            frame -> delivered += frame.fcsOk() && Arrays.equals(frame.psdu(), sent) ? 1 : 0);
    IqBuffer air = new IqBuffer(rate.sampleCount(PSDU_BYTES) + 2 * MAX_GAP);
    byte[] body = new byte[PSDU_BYTES - MacFrame.OVERHEAD_BYTES];
    delivered = 0;
    int frames = 0;
    for (; frames < FRAMES && (frames < 10 || 2 * delivered > frames); frames++) {
      random.nextBytes(body);
      sent = MacFrame.wrap(frames, body, 0, body.length);
      air.clear(0, air.length());
      transmitter.transmit(rate, sent, air, random.nextInt(MAX_GAP));
      Mixer.rotate(air, 0, air.length(), CFO, random.nextDouble());
      noise.add(air, 0, air.length(), Math.pow(10, -snrDb / 10));
      receiver.push(air, 0, air.length());
    }
    return 1 - (double) delivered / frames;
  }
}
