package io.coopsdr.node.run;

import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.link.Schedule;
import io.coopsdr.node.traffic.TestPattern;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.StreamReceiver;
import io.coopsdr.phy.Workers;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.DestinationReceiver;
import io.coopsdr.phy.air.RelayTransmitter;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Mixer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.wifi.MacFrame;
import io.coopsdr.phy.wifi.WifiFrame;
import io.coopsdr.phy.wifi.WifiReceiver;
import io.coopsdr.phy.wifi.WifiTransmitter;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * Made-up signals on which to warm a receiver up. They vary from frame to frame as a link does,
 * because compiled code is thrown away when it first meets a branch that it has not seen.
 */
public final class Rehearsal implements Runnable {
  /** The frames' SNRs at one bit a symbol; the last one is lost. */
  private static final double[] SNR_DB = {28, 14, 20, 1};

  private static final double SIGNAL_POWER = 0.04;
  private static final int QUIET_SAMPLES = 3000;
  private static final int BLOCK_SAMPLES = 2000;

  private final StreamReceiver receiver;
  private final long forgetSamples;
  private final IqBuffer[] frames = new IqBuffer[SNR_DB.length];
  private int turn;

  private Rehearsal(
      StreamReceiver receiver, int burstSamples, long forgetSamples, double bitsPerSymbol) {
    this.receiver = receiver;
    this.forgetSamples = forgetSamples;
    // Uniform noise will do, and spares the compiler the Gaussian generator's kernel.
    SplittableRandom random = new SplittableRandom(0);
    for (int n = 0; n < frames.length; n++) {
      frames[n] = new IqBuffer(burstSamples + 2 * QUIET_SAMPLES);
      // The SNR that a rate needs grows as 2^rate − 1, so the same frames pass in every mode.
      double snr = Math.pow(10, SNR_DB[n] / 10) * (Math.pow(2, bitsPerSymbol) - 1);
      double peak = Math.sqrt(1.5 * SIGNAL_POWER / snr);
      for (int k = 0; k < frames[n].length(); k++) {
        frames[n].i()[k] = (float) random.nextDouble(-peak, peak);
        frames[n].q()[k] = (float) random.nextDouble(-peak, peak);
      }
    }
  }

  /** Each run takes one of the source's frames through a phase I receiver. */
  public static Runnable phaseOne(Config config, Consumer<WifiFrame> listener) {
    return phaseOneThrough(config, new WifiReceiver(listener));
  }

  /** The same for any receiver of the source's frames. */
  public static Runnable phaseOneThrough(Config config, StreamReceiver receiver) {
    int length = new Schedule(config).sourceSamples();
    Rehearsal rehearsal = new Rehearsal(receiver, length, 0, 1);
    byte[] body = TestPattern.body(0, LinkKeys.frameBytes(config));
    IqBuffer burst = new IqBuffer(length);
    new WifiTransmitter()
        .transmit(config.get(LinkKeys.RATE), MacFrame.wrap(0, body, 0, body.length), burst, 0);
    for (int n = 0; n < SNR_DB.length; n++) {
      rehearsal.add(n, burst, n, n % 2 == 0 ? 0.01 : -0.02, 1);
    }
    return rehearsal;
  }

  /** Each run takes the relays' answers to one frame through a phase II receiver. */
  public static Runnable phaseTwo(Config config) {
    Schedule schedule = new Schedule(config);
    int relays = schedule.air().relays();
    Rehearsal rehearsal =
        new Rehearsal(
            new DestinationReceiver(
                schedule.air(), config.get(TrafficKeys.ANTENNAS), Workers.CALLER, frame -> {}),
            schedule.burstSamples(),
            schedule.settlingSamples(),
            bitsPerSymbol(schedule.air()));
    IqBuffer burst = new IqBuffer(schedule.burstSamples());
    for (int id = 1; id <= relays; id++) {
      RelayTransmitter transmitter = new RelayTransmitter(schedule.air(), id);
      for (int n = 0; n < SNR_DB.length; n++) {
        byte[] body = TestPattern.body(n, LinkKeys.frameBytes(config));
        transmitter.transmit(n, body, 0, body.length, burst, 0);
        boolean silent = n == 2 && id == 2;
        rehearsal.add(n, burst, id, 0.005 + 1e-5 * id, silent ? 0 : 1 / Math.sqrt(relays));
      }
    }
    return rehearsal;
  }

  private static double bitsPerSymbol(AirConfig air) {
    if (air.mode() == Mode.FORMAT_1) {
      return 1;
    }
    Mode mode = air.scheme().mode(air.mode());
    return mode.modulation().bitsPerSymbol() * mode.codeRate().value();
  }

  private void add(int frame, IqBuffer burst, int delay, double cyclesPerSample, double gain) {
    Mixer.rotate(burst, 0, burst.length(), cyclesPerSample, 0);
    Samples.addScaled(
        burst, 0, (float) gain, 0, frames[frame], QUIET_SAMPLES + delay, burst.length());
  }

  @Override
  public void run() {
    IqBuffer frame = frames[turn];
    List<IqBuffer> streams = Collections.nCopies(receiver.antennas(), frame);
    for (int at = 0; at < frame.length(); at += BLOCK_SAMPLES) {
      receiver.push(streams, at, Math.min(BLOCK_SAMPLES, frame.length() - at));
    }
    turn = (turn + 1) % frames.length;
    if (turn == 0 && forgetSamples > 0) {
      // Otherwise the next round would be passed over as copies of this one.
      receiver.skip(forgetSamples);
    }
  }
}
