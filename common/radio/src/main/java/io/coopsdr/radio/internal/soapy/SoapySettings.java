package io.coopsdr.radio.internal.soapy;

import io.coopsdr.phy.BadInputException;
import java.util.Map;
import java.util.Optional;

/**
 * How a node's SoapySDR radio is set up.
 *
 * @param receiver empty for a node that only sends
 * @param sender empty for a node that only receives; it may name another radio than the receiver
 * @param antennas how many receive channels, from {@code channel} on
 * @param streamArguments for both streams, on top of those that suit the driver
 * @param consent the operator's, without which nothing is sent
 */
public record SoapySettings(
    Optional<Chain> receiver,
    Optional<Chain> sender,
    Band band,
    Clocks clocks,
    int channel,
    int antennas,
    Arguments streamArguments,
    boolean consent) {
  private static final double MIN_JITTER_SECONDS = 0.005;

  /** Who starts a burst. */
  public enum Timekeeper {
    /** The radio if it proves to keep time; otherwise the host. */
    AUTO,
    HARDWARE,
    HOST
  }

  /**
   * One direction.
   *
   * @param gainsDb by the driver's names, or under {@link #OVERALL} for the driver to share out.
   *     What is not given is at its lowest when sending and at half its range when receiving
   */
  public record Chain(Arguments device, Optional<String> antenna, Map<String, Double> gainsDb) {
    public static final String OVERALL = "";
  }

  /**
   * The link's carrier and rate, and the radio's rate and filter if they are not to follow from it.
   */
  public record Band(
      double frequencyHz,
      double sampleRateHz,
      Optional<Double> radioRateHz,
      Optional<Double> bandwidthHz) {
    /** Refuses a radio that is narrower than the link. */
    public Band {
      if (radioRateHz.orElse(sampleRateHz) < sampleRateHz) {
        throw new BadInputException("soapy.sample_rate must be at least link.sample_rate");
      } else if (bandwidthHz.orElse(sampleRateHz) < FrontEnd.OCCUPIED * sampleRateHz) {
        throw new BadInputException(
            "soapy.bandwidth would cut into the link, which fills 0.83 of link.sample_rate");
      }
    }

    double wantedRateHz() {
      return radioRateHz.orElse(sampleRateHz);
    }
  }

  /**
   * Where time comes from.
   *
   * @param delaySamples from a sent sample's time to its time when received, at the link's rate;
   *     empty to measure it
   * @param leadSeconds how early a burst must reach the driver
   * @param jitterSeconds how late a burst that the host starts may be
   * @param closeBursts whether a node's bursts may follow each other without a guard
   */
  public record Clocks(
      Timekeeper timekeeper,
      Optional<String> clockSource,
      Optional<String> timeSource,
      Optional<Double> delaySamples,
      double leadSeconds,
      Optional<Double> jitterSeconds,
      boolean closeBursts) {}

  /** Refuses what no radio can do. */
  public SoapySettings {
    if (receiver.isEmpty() && sender.isEmpty()) {
      throw new IllegalArgumentException("a radio must receive or send");
    } else if (clocks.timekeeper() == Timekeeper.HARDWARE && areTwo(receiver, sender)) {
      throw new BadInputException(
          "two radios share no clock; unset soapy.send_device or soapy.timing");
    }
  }

  private static boolean areTwo(Optional<Chain> receiver, Optional<Chain> sender) {
    return receiver.isPresent()
        && sender.isPresent()
        && !receiver.get().device().equals(sender.get().device());
  }

  boolean hasTwoRadios() {
    return areTwo(receiver, sender);
  }

  /** The radio that receives, or else the one that sends. */
  public Arguments device() {
    return receiver.or(() -> sender).orElseThrow().device();
  }

  /** Whether the radio is expected to keep the time. */
  public boolean isTimed() {
    return switch (clocks.timekeeper()) {
      case AUTO -> !hasTwoRadios() && Driver.of(device()).isTimed();
      case HARDWARE -> true;
      case HOST -> false;
    };
  }

  /** An unknown driver is planned for as untimed, but is given the chance to prove its claim. */
  public boolean triesTime() {
    return isTimed()
        || (clocks.timekeeper() == Timekeeper.AUTO
            && receiver.isPresent()
            && !hasTwoRadios()
            && Driver.of(device()) == Driver.OTHER);
  }

  /** The silence that the sender needs after a slot, if it is as its driver's name promises. */
  public double guardSeconds() {
    if (isTimed()) {
      int packet = clocks.closeBursts() ? 0 : packetSamples();
      return packet == 0 ? 0 : (packet + BurstSender.TAIL_SAMPLES) / band.wantedRateHz();
    }
    return receiver.isPresent() ? jitterSeconds(packetSamples() / band.wantedRateHz()) : 0;
  }

  int packetSamples() {
    return sender.map(chain -> Driver.of(chain.device()).packetSamples(streamArguments)).orElse(0);
  }

  /** Half is the host's to be late by, and half the driver's, which may have a transfer to end. */
  double jitterSeconds(double transferSeconds) {
    return Math.max(clocks.jitterSeconds().orElse(MIN_JITTER_SECONDS), 2 * transferSeconds);
  }

  void requireConsent() {
    if (sender.isPresent() && !consent) {
      throw new BadInputException(
          "nothing is transmitted until you set transmit = true in [soapy]; first check the"
              + " attenuation, and that you may use link.frequency");
    }
  }
}
