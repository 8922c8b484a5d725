package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.phy.channel.Interferer;
import io.coopsdr.phy.channel.PhaseNoise;
import io.coopsdr.phy.channel.Propagation;
import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.dsp.Samples;
import io.coopsdr.radio.wire.Encoding;
import io.coopsdr.radio.wire.PackedSamples;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** One emulated radio: its crystal, its queue of bursts and its receiver. */
final class Station {
  static final int MAX_QUEUED_BURSTS = 1024;
  static final int MAX_QUEUED_SAMPLES = 1 << 22;

  final Crystal crystal = new Crystal();
  final List<Link> outgoing = new ArrayList<>();
  final List<Link> incoming = new ArrayList<>();

  private final SplittableRandom random;
  private final SplittableRandom antennaRandom;
  private final List<Antenna> antennas = new ArrayList<>();
  private final double carrierPhaseCycles;
  private final ArrayDeque<Queued> queue = new ArrayDeque<>();
  private final ArrayDeque<Deafness> deafness = new ArrayDeque<>();
  private Scene.Node settings;
  private PhaseNoise sendingPhaseNoise;
  private long receivingPhaseSeed;
  private boolean listening;
  private long queuedSamples;
  private long nextFreeIndex;
  private double busyUntil;
  private long bursts;
  private long lateBursts;

  private record Queued(double startTime, PackedSamples samples) {}

  /** The indices during which the radio sends. */
  private record Deafness(long from, long to) {}

  /** Antennas share the oscillator and the interferers, so each has them from the same seeds. */
  private record Antenna(
      GaussianNoise noise, PhaseNoise phaseNoise, List<Interferer> interferers) {}

  Station(Scene.Node settings, SplittableRandom random, SplittableRandom antennaRandom) {
    this.settings = settings;
    this.random = random;
    this.antennaRandom = antennaRandom;
    GaussianNoise noise = new GaussianNoise(random.nextLong());
    carrierPhaseCycles = random.nextDouble();
    sendingPhaseNoise = newPhaseNoise(random.nextLong());
    receivingPhaseSeed = random.nextLong();
    antennas.add(newAntenna(noise));
    setAntennas(settings.antennas());
    crystal.tune(settings.ppm(), 0);
  }

  private Antenna newAntenna(GaussianNoise noise) {
    return new Antenna(noise, newPhaseNoise(receivingPhaseSeed), newInterferers());
  }

  private List<Interferer> newInterferers() {
    return settings.strangers().stream().map(one -> one.start(settings.noisePower())).toList();
  }

  private PhaseNoise newPhaseNoise(long seed) {
    return new PhaseNoise(settings.linewidthCyclesPerSample(), seed);
  }

  void configure(Scene.Node changed, long now) {
    Scene.Node before = settings;
    settings = changed;
    if (changed.ppm() != before.ppm()) {
      crystal.tune(changed.ppm(), (double) now);
    }
    if (changed.linewidthCyclesPerSample() != before.linewidthCyclesPerSample()) {
      sendingPhaseNoise = newPhaseNoise(random.nextLong());
      receivingPhaseSeed = random.nextLong();
      antennas.replaceAll(
          old -> new Antenna(old.noise(), newPhaseNoise(receivingPhaseSeed), old.interferers()));
    }
    if (!changed.strangers().equals(before.strangers())
        || changed.noisePower() != before.noisePower()) {
      antennas.replaceAll(old -> new Antenna(old.noise(), old.phaseNoise(), newInterferers()));
    }
  }

  int antennas() {
    return antennas.size();
  }

  /** The node that joins has the last word on their number. */
  void setAntennas(int count) {
    if (count != antennas.size()) {
      GaussianNoise first = antennas.get(0).noise();
      antennas.clear();
      antennas.add(newAntenna(first));
      while (antennas.size() < count) {
        antennas.add(newAntenna(new GaussianNoise(antennaRandom.nextLong())));
      }
    }
  }

  NodeId id() {
    return settings.id();
  }

  Encoding encoding() {
    return settings.encoding();
  }

  double noisePower() {
    return settings.noisePower();
  }

  double carrierPhaseCycles() {
    return carrierPhaseCycles;
  }

  long bursts() {
    return bursts;
  }

  long lateBursts() {
    return lateBursts;
  }

  /** Whether anyone wants the received values. No burst is rendered for a station that does not. */
  boolean isListening() {
    return listening;
  }

  void setListening(boolean listening) {
    this.listening = listening;
  }

  /** Forgets the bursts of an earlier connection, which would stand in the way of the new one's. */
  void clearQueue() {
    busyUntil = 0;
    queue.clear();
    queuedSamples = 0;
    nextFreeIndex = 0;
  }

  boolean isFull() {
    return queue.size() >= MAX_QUEUED_BURSTS || queuedSamples >= MAX_QUEUED_SAMPLES;
  }

  /** Queues a copy of a burst, or counts it as late and returns false. */
  boolean offer(long atIndex, PackedSamples samples, long now) {
    bursts++;
    double wanted = crystal.timeOf((double) atIndex);
    if (wanted < now + Propagation.SPREAD_SAMPLES || atIndex < nextFreeIndex || isFull()) {
      lateBursts++;
      return false;
    }
    double delay = settings.skewSamples() + settings.jitterSamples() * random.nextDouble();
    // One transmitter cannot overlap itself, so jitter may also hold up the next burst.
    double start = Math.max(wanted + delay, busyUntil);
    busyUntil = start + samples.count() / crystal.rate();
    nextFreeIndex = atIndex + samples.count();
    queuedSamples += samples.count();
    queue.add(new Queued(start, samples.copy()));
    return true;
  }

  /** Puts on the air every burst that could be heard before {@code until}. */
  void transmit(long now, long until) {
    while (!deafness.isEmpty() && deafness.getFirst().to() <= indexAt(now)) {
      deafness.removeFirst();
    }
    while (!queue.isEmpty() && queue.getFirst().startTime() < until + Propagation.SPREAD_SAMPLES) {
      Queued next = queue.removeFirst();
      int count = next.samples().count();
      queuedSamples -= count;
      IqBuffer burst = new IqBuffer(count);
      next.samples().unpack(0, burst, count);
      if (next.samples().encoding() == Encoding.FLOAT32) {
        Samples.sanitize(burst, 0, count);
      }
      settings.transmitter().apply(burst, 0, count);
      sendingPhaseNoise.apply(burst, 0, count);
      for (Link link : outgoing) {
        link.launch(burst, next.startTime());
      }
      if (settings.halfDuplex()) {
        long from = Math.round(crystal.indexAt(next.startTime()));
        deafness.add(new Deafness(from, from + count));
      }
    }
  }

  /** The index of the first sample taken at or after a true time. */
  long indexAt(long time) {
    return (long) Math.ceil(crystal.indexAt((double) time));
  }

  /** Writes what an antenna hears from index {@code first} on, before its converter. */
  void receive(int antenna, long first, IqBuffer out, int count) {
    out.clear(0, count);
    long end = first + count;
    long from = first;
    boolean signal = false;
    for (Deafness deaf : deafness) {
      signal |= addSignals(antenna, from, Math.min(deaf.from(), end), first, out);
      from = Math.max(from, deaf.to());
    }
    if (addSignals(antenna, from, end, first, out) || signal) {
      antennas.get(antenna).phaseNoise().apply(out, 0, count);
    }
    antennas.get(antenna).noise().add(out, 0, count, settings.noisePowerAt(antenna));
    settings.receiver().apply(out, 0, count);
  }

  private boolean addSignals(int antenna, long from, long to, long first, IqBuffer out) {
    boolean any = false;
    if (from < to) {
      for (Link link : incoming) {
        any |= link.addTo(antenna, from, out, (int) (from - first), (int) (to - from));
      }
      for (Interferer interferer : antennas.get(antenna).interferers()) {
        interferer.add(out, (int) (from - first), (int) (to - from));
        any = true;
      }
    }
    return any;
  }
}
