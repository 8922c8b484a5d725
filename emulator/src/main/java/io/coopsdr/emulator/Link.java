package io.coopsdr.emulator;

import io.coopsdr.phy.channel.Fading;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.channel.internal.AntennaFading;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.RxBlock;
import java.util.ArrayDeque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The channel from one station to another, and the bursts that are passing through it. */
final class Link {
  private final Station from;
  private final Station to;
  private final double carrierCyclesPerSample;
  private final FrameClock frames;
  private final SplittableRandom random;
  private final SplittableRandom antennaRandom;

  /** The bursts on their way to each antenna. */
  private final List<ArrayDeque<Propagation>> passing =
      Stream.generate(ArrayDeque<Propagation>::new).limit(RxBlock.MAX_ANTENNAS).toList();

  private Scene.@Nullable Channel settings;

  /** For each antenna; empty under block fading, where each burst has its own draw. */
  private List<Fading> lasting = List.of();

  Link(
      Station from,
      Station to,
      double carrierCyclesPerSample,
      FrameClock frames,
      SplittableRandom random,
      SplittableRandom antennaRandom) {
    this.antennaRandom = antennaRandom;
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
      lasting = atAntennas(paths.profile().steady(), RxBlock.MAX_ANTENNAS, paths);
    } else if (paths.dopplerCyclesPerSample() > 0) {
      Fading first =
          paths.profile().doppler(random, paths.ricianK(), paths.dopplerCyclesPerSample());
      lasting = atAntennas(first, RxBlock.MAX_ANTENNAS, paths);
    } else {
      lasting = List.of();
    }
  }

  private List<Fading> atAntennas(Fading first, int antennas, Scene.Multipath paths) {
    return AntennaFading.beside(
        first,
        antennas,
        paths.antennaCorrelation(),
        paths.profile(),
        paths.ricianK(),
        antennaRandom);
  }

  /** Starts a burst on its way at a true time. */
  void launch(IqBuffer burst, double startTime) {
    long frame = frames.frameOf(from.id(), startTime);
    Scene.Channel channel = settings;
    if (channel == null || !to.isListening()) {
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
    List<Fading> drawn = channel.replay().isPresent() ? List.of() : draw(channel.multipath());
    for (int a = 0; a < to.antennas(); a++) {
      Fading fading =
          drawn.isEmpty() ? channel.replay().orElseThrow().at(frame, a).orElse(null) : drawn.get(a);
      // A replay is silent where its recording was.
      if (fading != null) {
        passing.get(a).add(new Propagation(burst, burst.length(), fading, arrival));
      }
    }
  }

  private List<Fading> draw(Scene.Multipath paths) {
    return lasting.isEmpty()
        ? atAntennas(paths.profile().draw(random, paths.ricianK()), to.antennas(), paths)
        : lasting;
  }

  /** Adds an antenna's signal from the receiver's index {@code first} on; false if it is idle. */
  boolean addTo(int antenna, long first, IqBuffer out, int offset, int count) {
    for (Propagation burst : passing.get(antenna)) {
      burst.addTo(first, out, offset, count);
    }
    return !passing.get(antenna).isEmpty();
  }

  /** Forgets the bursts that have passed by a true time. */
  void expire(long now) {
    for (ArrayDeque<Propagation> bursts : passing) {
      while (!bursts.isEmpty() && bursts.getFirst().endSample() <= to.indexAt(now)) {
        bursts.removeFirst();
      }
    }
  }
}
