package io.coopsdr.emulator;

import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.IqBuffer;
import java.util.ArrayDeque;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The channel from one station to another, and the bursts that are passing through it. */
final class Link {
  private final Station from;
  private final Station to;
  private final double carrierCyclesPerSample;
  private final FrameClock frames;
  private final SplittableRandom random;
  private final ArrayDeque<Propagation> passing = new ArrayDeque<>();
  private Scene.@Nullable Channel settings;

  /** Null under block fading, where each burst has its own draw. */
  private @Nullable Fading lasting;

  Link(
      Station from,
      Station to,
      double carrierCyclesPerSample,
      FrameClock frames,
      SplittableRandom random) {
    this.from = from;
    this.to = to;
    this.carrierCyclesPerSample = carrierCyclesPerSample;
    this.frames = frames;
    this.random = random;
  }

  /** Takes this link's settings from a scene. A fade in progress goes on if it can. */
  void configure(Scene scene) {
    Scene.Channel before = settings;
    settings =
        scene.channels().stream()
            .filter(channel -> channel.from().equals(from.id()) && channel.to().equals(to.id()))
            .findAny()
            .orElse(null);
    if (settings == null || (before != null && before.multipath().equals(settings.multipath()))) {
      return;
    }
    Scene.Multipath paths = settings.multipath();
    if (Double.isInfinite(paths.ricianK())) {
      lasting = paths.profile().steady();
    } else if (paths.dopplerCyclesPerSample() > 0) {
      lasting = paths.profile().doppler(random, paths.ricianK(), paths.dopplerCyclesPerSample());
    } else {
      lasting = null;
    }
  }

  /** Starts a burst on its way at a true time. */
  void launch(IqBuffer burst, double startTime) {
    long frame = frames.frameOf(from.id(), startTime);
    Scene.Channel channel = settings;
    if (channel == null || !to.isListening()) {
      return;
    }
    Fading fading = fadingOf(channel, frame);
    if (fading == null) {
      return;
    }
    double clockError = from.crystal.rate() / to.crystal.rate() - 1;
    double samplesAhead = from.crystal.indexAt(startTime) - to.crystal.indexAt(startTime);
    Propagation.Arrival arrival =
        new Propagation.Arrival(
            to.crystal.indexAt(startTime + channel.delaySamples()),
            Math.sqrt(Scene.power(channel.snrDb()) * to.noisePower() / Scene.NOMINAL_POWER),
            carrierCyclesPerSample * samplesAhead
                + from.carrierPhaseCycles()
                - to.carrierPhaseCycles(),
            carrierCyclesPerSample * clockError,
            clockError * 1e6);
    passing.add(new Propagation(burst, burst.length(), fading, arrival));
  }

  /** Null where a replay is silent. */
  private @Nullable Fading fadingOf(Scene.Channel channel, long frame) {
    if (channel.replay().isPresent()) {
      return channel.replay().get().at(frame, 0).orElse(null);
    }
    Scene.Multipath paths = channel.multipath();
    return lasting != null ? lasting : paths.profile().draw(random, paths.ricianK());
  }

  /** Adds the link's signal from the receiver's index {@code first} on; false if it is idle. */
  boolean addTo(long first, IqBuffer out, int offset, int count) {
    for (Propagation burst : passing) {
      burst.addTo(first, out, offset, count);
    }
    return !passing.isEmpty();
  }

  /** Forgets the bursts that have passed by a true time. */
  void expire(long now) {
    while (!passing.isEmpty() && passing.getFirst().endSample() <= to.indexAt(now)) {
      passing.removeFirst();
    }
  }
}
