package scripts;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Prints the SNR at which each phase I rate loses a tenth of its frames in white noise. */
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
  private byte[] sent = new byte[0];
  private int delivered;

  private Sensitivity() {}

  public static void main(String[] args) {
    Sensitivity trial = new Sensitivity();
    // Each rate needs more than the one before, so one sweep upwards serves all.
    double snrDb = -1;
    for (WifiRate rate : WifiRate.values()) {
      double before = 1;
      double loss = trial.loss(rate, snrDb);
      while (loss > 0.1) {
        before = loss;
        snrDb += STEP_DB;
        loss = trial.loss(rate, snrDb);
      }
      double crossing = snrDb - STEP_DB * Math.log(0.1 / loss) / Math.log(before / loss);
      System.out.printf(Locale.ROOT, "%2d Mb/s: %4.1f dB%n", rate.mbps(), crossing);
    }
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
