package io.coopsdr.node.radio;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Key;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.config.Section;
import io.coopsdr.node.internal.Composition;
import io.coopsdr.node.internal.Direction;
import io.coopsdr.node.radio.Backend.Use;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.internal.Services;
import io.coopsdr.radio.Radio;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The {@code [radio]} table and the register of back ends. */
public final class Radios {
  private static final List<Backend> ALL = register(Services.load(Backend.class));
  private static final List<String> NAMES = ALL.stream().map(Backend::name).toList();

  public static final Key<String> BACKEND =
      Key.choice("radio.backend", "emulator", NAMES, "The kind of radio that a node uses.")
          .perNode()
          .idleIf(
              at ->
                  RadioUse.unlessListener(at)
                      .flatMap(deaf -> at.find(Radios.SEND_BACKEND))
                      .map(other -> at.quote(Radios.SEND_BACKEND)));
  static final Key<String> SEND_BACKEND =
      Key.choice(
              "radio.send_backend",
              "",
              NAMES,
              "Another kind of radio for sending, so that one hop is real and the other emulated.")
          .perNode()
          .idleIf(RadioUse::unlessSender);
  public static final Key<Double> PPM =
      Key.quantity(
              "radio.ppm",
              "0 ppm",
              Quantity.PPM,
              -200,
              200,
              "How fast the radio's crystal is known to run. The node shifts its carrier back.")
          .perNode();

  public static final Section SECTION =
      new Section("Each node's radio", List.of(BACKEND, SEND_BACKEND, PPM), Radios::check);

  private Radios() {}

  /** This package's back ends as they are listed, then the rest by name: jars come in any order. */
  private static List<Backend> register(List<Backend> found) {
    Services.checkNames(found, Backend::name);
    String home = Radios.class.getPackageName();
    return found.stream()
        .sorted(
            Comparator.comparing(b -> b.getClass().getPackageName().equals(home) ? "" : b.name()))
        .toList();
  }

  /** Every kind of radio that a configuration can name. */
  public static List<Backend> backends() {
    return ALL;
  }

  /** How many streams a node's radio must deliver. Only the destination has more than one. */
  public static int antennas(Config config, NodeId node) {
    return node.equals(NodeId.DESTINATION) ? config.get(TrafficKeys.ANTENNAS) : 1;
  }

  /** Opens a node's radio. */
  public static Radio open(Config config, NodeId node) throws IOException {
    Radio radio = openParts(config, node);
    double offsetHz = config.get(PPM, node) * 1e-6 * LinkKeys.carrierHz(config);
    Radio corrected = offsetHz == 0 ? radio : new CorrectedRadio(radio, offsetHz);
    return RecordingBackend.withCapture(corrected, config, node);
  }

  /** Checks and opens only the receiving side of a node's radio. */
  public static Radio openReceiver(Config config, NodeId node) throws IOException {
    Backend backend = ALL.get(NAMES.indexOf(config.get(BACKEND, node)));
    new Part(backend, Use.RECEIVE).check(config, node);
    return backend.open(config, node, Use.RECEIVE);
  }

  /** Switches off the radios of a node that has died without closing them, the sender first. */
  public static void switchOff(Config config, NodeId node) throws IOException {
    List<Part> parts = parts(config, node);
    for (int n = parts.size() - 1; n >= 0; n--) {
      parts.get(n).backend().switchOff(config, node, parts.get(n).use());
    }
  }

  private static Radio openParts(Config config, NodeId node) throws IOException {
    List<Part> parts = parts(config, node);
    Radio first = parts.get(0).open(config, node);
    if (parts.size() == 1) {
      return first;
    }
    try {
      return new SplitRadio(first, parts.get(1).open(config, node));
    } catch (IOException | RuntimeException e) {
      first.close();
      throw e;
    }
  }

  /** The nodes that receive or send through the back end of this name. */
  public static List<NodeId> nodesOn(Config config, String backend) {
    return NodeId.all(config.get(LinkKeys.RELAYS)).stream()
        .filter(n -> parts(config, n).stream().anyMatch(p -> p.backend().name().equals(backend)))
        .toList();
  }

  /** Whether no node uses another back end than this one. */
  public static boolean allOn(Config config, String backend) {
    return NodeId.all(config.get(LinkKeys.RELAYS)).stream()
        .flatMap(node -> parts(config, node).stream())
        .allMatch(part -> part.backend().name().equals(backend));
  }

  /** The silence that the radios need after a slot. Relays inherit the frame's lateness. */
  public static double guardSeconds(Config config) {
    return worstSum(config, node -> guardSeconds(config, node));
  }

  /** How far apart the relays' answers to one frame may start. */
  public static double spreadSeconds(Config config) {
    return worstSum(
        config,
        node -> {
          List<Part> parts = parts(config, node);
          double alignment = parts.size() > 1 && node.isRelay() ? SplitRadio.ALIGNMENT_SECONDS : 0;
          return alignment + parts.get(parts.size() - 1).backend().spreadSeconds(config, node);
        });
  }

  private static double worstSum(Config config, ToDoubleFunction<NodeId> seconds) {
    double guard = 0;
    for (Direction direction : Direction.all(config)) {
      double relays = direction.relays().stream().mapToDouble(seconds).max().orElse(0);
      guard = Math.max(guard, seconds.applyAsDouble(direction.from()) + relays);
    }
    return guard;
  }

  private static double guardSeconds(Config config, NodeId node) {
    List<Part> parts = parts(config, node);
    double alignment = parts.size() > 1 ? SplitRadio.ALIGNMENT_SECONDS : 0;
    return alignment + parts.get(parts.size() - 1).backend().guardSeconds(config, node);
  }

  private static void check(Config config) {
    for (NodeId node : NodeId.all(config.get(LinkKeys.RELAYS))) {
      parts(config, node).forEach(part -> part.check(config, node));
    }
  }

  /** A node's one radio, or its receiver and then its transmitter. */
  private static List<Part> parts(Config config, NodeId node) {
    String receiver = config.get(BACKEND, node);
    String sender = config.find(SEND_BACKEND, node).orElse(receiver);
    Part receive = new Part(ALL.get(NAMES.indexOf(receiver)), Use.RECEIVE);
    Part send = new Part(ALL.get(NAMES.indexOf(sender)), Use.SEND);
    Composition composition = Composition.of(config, node);
    if (!composition.doesBoth()) {
      return List.of(composition.sends() ? send : receive);
    }
    return sender.equals(receiver)
        ? List.of(new Part(send.backend(), Use.BOTH))
        : List.of(receive, send);
  }

  private record Part(Backend backend, Use use) {
    void check(Config config, NodeId node) {
      int wanted = use == Use.SEND ? 1 : antennas(config, node);
      if (wanted > backend.maxAntennas()) {
        throw new BadInputException(
            "%s is %d, but a radio of the back end %s has at most %d"
                .formatted(TrafficKeys.ANTENNAS, wanted, backend.name(), backend.maxAntennas()));
      }
      backend.check(config, node, use);
    }

    Radio open(Config config, NodeId node) throws IOException {
      return backend.open(config, node, use);
    }
  }
}
