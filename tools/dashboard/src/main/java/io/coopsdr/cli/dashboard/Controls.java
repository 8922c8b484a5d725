package io.coopsdr.cli.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.LinkKeys;
import io.coopsdr.node.config.RelayKeys;
import io.coopsdr.node.internal.Placement;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.scene.NodeKeys;
import io.coopsdr.node.telemetry.RunningLink;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Scheme;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings that a browser sees and may change. Only keys that the serving program can act on
 * are offered, and no others are accepted, so a browser cannot touch files, addresses or radios.
 */
final class Controls {
  private static final int FORMAT_VERSION = 1;

  private final RunningLink link;
  private final String servedBy;
  private @Nullable Config described;
  private final Set<String> warnedOf = new HashSet<>();
  private ObjectNode description = JsonNodeFactory.instance.objectNode();

  Controls(RunningLink link, String servedBy) {
    this.link = link;
    this.servedBy = servedBy;
  }

  /** Applies one {@code KEY=VALUE}. */
  void apply(String assignment) {
    String name = assignment.split("=", 2)[0].strip();
    if (!describe().path("controls").has(name)) {
      throw new BadInputException("this dashboard cannot change that key; see controls in /state");
    }
    link.change(withFittingMode(assignment));
    Effects.of(link.config())
        .whyIdle(name)
        .filter(reason -> warnedOf.add(name + reason))
        .ifPresent(reason -> Effects.warn(name, reason, Effects.standardError()));
  }

  /** A change of scheme takes the mode along to one that the new scheme has. */
  private String[] withFittingMode(String assignment) {
    Config config = link.config();
    int mode =
        LinkKeys.mode(LinkKeys.withScheme(config, config.set(assignment).get(LinkKeys.SCHEME)));
    return mode == LinkKeys.mode(config)
        ? new String[] {assignment}
        : new String[] {assignment, LinkKeys.MODE + "=" + mode};
  }

  /** A new object with the link's settings and the controls' present values. */
  ObjectNode describe() {
    Config config = link.config();
    if (!config.equals(described)) {
      description = describe(config);
      described = config;
    }
    return description.objectNode().setAll(description);
  }

  private ObjectNode describe(Config config) {
    ObjectNode state = JsonNodeFactory.instance.objectNode();
    state.put("version", FORMAT_VERSION).put("served_by", servedBy);
    int relays = config.get(LinkKeys.RELAYS);
    boolean twoWay = config.get(LinkKeys.TWO_WAY);
    ArrayNode schemes =
        state
            .putObject("link")
            .put("scheme", config.get(LinkKeys.SCHEME).name())
            .put("mode", LinkKeys.mode(config))
            .put("relays", relays)
            .put("strategy", config.get(RelayKeys.STRATEGY).name().toLowerCase(Locale.ROOT))
            .put("two_way", twoWay)
            .put("auto_mode", twoWay && !LinkKeys.isSet(config, LinkKeys.MODE))
            .put("authenticated", twoWay && config.find(LinkKeys.KEY).isPresent())
            .put("sample_rate_hz", config.get(LinkKeys.SAMPLE_RATE))
            .put("carrier_hz", LinkKeys.carrierHz(config))
            .putArray("schemes");
    for (Scheme scheme : Schemes.all()) {
      ArrayNode modes =
          schemes
              .addObject()
              .put("name", scheme.name())
              .put("title", scheme.title())
              .put("max_relays", scheme.maxRelays())
              .putArray("modes");
      for (Mode mode : scheme.modes()) {
        modes
            .addObject()
            .put("mode", mode.number())
            .put("modulation", mode.modulation().toString())
            .put("code_rate", mode.codeRate().toString());
      }
    }
    ObjectNode positions = state.putObject("positions");
    Placement.of(config)
        .forEach((node, at) -> positions.putArray(node.name()).add(at.x()).add(at.y()));
    ObjectNode controls = state.putObject("controls");
    if (steers(Dashboard.DEMO) && relays > 0) {
      controls.putObject(LinkKeys.SCHEME.name()).put("value", config.get(LinkKeys.SCHEME).name());
      controls.putObject(LinkKeys.MODE.name()).put("value", LinkKeys.mode(config));
    }
    for (NodeId node : NodeId.all(relays)) {
      if (node.isRelay() && steers(node.name())) {
        for (var key : List.of(RelayKeys.ENABLED, RelayKeys.PRECORRECT)) {
          controls.putObject(key.nameFor(node.name())).put("value", config.get(key, node));
        }
      }
    }
    if (steers("emulator")) {
      addScene(config, controls);
    }
    return state;
  }

  private boolean steers(String program) {
    return servedBy.equals(Dashboard.DEMO) || servedBy.equals(program);
  }

  private static void addScene(Config config, ObjectNode controls) {
    List<NodeId> nodes = Radios.nodesOn(config, "emulator");
    for (NodeId from : nodes) {
      controls
          .putObject(NodeKeys.PPM.nameFor(from.name()))
          .put("value", NodeKeys.ppm(config, from));
      controls
          .putObject(NodeKeys.SKEW.nameFor(from.name()))
          .put("value", config.get(NodeKeys.SKEW, from));
      config
          .find(Placement.POSITION, from)
          .ifPresent(
              at ->
                  controls
                      .putObject(Placement.POSITION.nameFor(from.name()))
                      .put("value", at.toString()));
      for (NodeId to : nodes) {
        boolean returns =
            config.get(LinkKeys.TWO_WAY)
                && !from.equals(to)
                && (from.equals(NodeId.DESTINATION) || to.equals(NodeId.SOURCE));
        if ((from.index() < to.index() || returns) && ChannelKeys.exists(config, from, to)) {
          double snrDb = config.get(ChannelKeys.SNR, from, to);
          // The page shows what this sender alone gives, since that is what a receiver measures.
          controls
              .putObject(ChannelKeys.SNR.nameFor(from + "-" + to))
              .put("value", snrDb)
              .put("shown_higher_by", ChannelKeys.ownSnrDb(config, from, to) - snrDb);
        }
      }
    }
  }
}
