package io.coopsdr.emulator;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.internal.InterfererKeys;
import io.coopsdr.phy.channel.Interferer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** An interferer at one receiver, as the scene sets it. Frequencies are in cycles per sample. */
sealed interface Stranger {
  /** Starts it, from random streams that nothing else in the scene draws on. */
  Interferer start(double noisePower);

  /** The power over the noise that the receiver's gain must leave room for. */
  double lastingPower();

  record Clicks(double overNoise, double rate, int length, long seed) implements Stranger {
    @Override
    public Interferer start(double noisePower) {
      return Interferer.clicks(overNoise * noisePower, rate, length, seed);
    }

    @Override
    public double lastingPower() {
      return 0;
    }
  }

  /** One of {@link Interferer}'s signals. */
  enum Shape {
    BAND,
    FM,
    FSK
  }

  record Signal(
      Shape shape,
      double lastingPower,
      double centre,
      double width,
      double duty,
      double burstSamples,
      long seed)
      implements Stranger {
    @Override
    public Interferer start(double noisePower) {
      double power = lastingPower * noisePower;
      Interferer steady =
          switch (shape) {
            case BAND -> Interferer.band(power, centre, width, seed);
            case FM -> Interferer.fm(power, centre, width, seed);
            case FSK -> Interferer.fsk(power, centre, width, seed);
          };
      return steady.keyed(duty, burstSamples, ~seed);
    }
  }

  static List<Stranger> heardBy(Config config, NodeId node) {
    double rateHz = config.get(LinkKeys.SAMPLE_RATE);
    List<Stranger> all = new ArrayList<>();
    config
        .find(InterfererKeys.CLICKS, node)
        .map(
            db ->
                new Clicks(
                    Scene.power(db),
                    config.get(InterfererKeys.CLICK_RATE, node) / rateHz,
                    config.get(InterfererKeys.CLICK_LENGTH, node),
                    seed(config, node, InterfererKeys.CLICKS, 0)))
        .ifPresent(all::add);
    all.addAll(
        signals(
            config,
            node,
            InterfererKeys.NEIGHBOUR,
            Shape.BAND,
            config.find(InterfererKeys.NEIGHBOUR_OFFSET, node).orElse(List.of(0.47 * rateHz)),
            config.find(InterfererKeys.NEIGHBOUR_WIDTH, node).orElse(0.04 * rateHz)));
    InterfererKeys.Modulation modulation = config.get(InterfererKeys.MODULATION, node);
    all.addAll(
        signals(
            config,
            node,
            InterfererKeys.NARROWBAND,
            modulation == InterfererKeys.Modulation.FSK ? Shape.FSK : Shape.FM,
            config.find(InterfererKeys.NARROWBAND_OFFSET, node).orElse(List.of(0.13 * rateHz)),
            modulation == InterfererKeys.Modulation.NONE
                ? 0
                : config.get(InterfererKeys.NARROWBAND_WIDTH, node)));
    return List.copyOf(all);
  }

  private static List<Stranger> signals(
      Config config,
      NodeId node,
      Key<Double> level,
      Shape shape,
      List<Double> offsetsHz,
      double widthHz) {
    double rateHz = config.get(LinkKeys.SAMPLE_RATE);
    List<Stranger> signals = new ArrayList<>();
    for (int n = 0; n < offsetsHz.size() && config.find(level, node).isPresent(); n++) {
      signals.add(
          new Signal(
              shape,
              Scene.power(config.get(level, node)),
              offsetsHz.get(n) / rateHz,
              widthHz / rateHz,
              config.get(InterfererKeys.DUTY, node),
              config.get(InterfererKeys.BURST, node) * rateHz,
              seed(config, node, level, n)));
    }
    return signals;
  }

  private static long seed(Config config, NodeId node, Key<?> kind, int place) {
    long stream = ((long) kind.name().hashCode() << 32) + ((long) node.index() << 16) + place;
    return new SplittableRandom(new SplittableRandom(config.get(LinkKeys.SEED)).nextLong() + stream)
        .nextLong();
  }
}
