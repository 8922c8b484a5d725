package io.coopsdr.lab;

import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.air.AirModel;
import io.coopsdr.phy.scheme.LinkModel;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.scheme.Option;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds the model of {@code sim --air} from one list of options: link, code and channel. */
final class AirLink {
  private static final List<Option> LINK_OPTIONS =
      List.of(
          new Option("relays", "2", "Relays, which share the power equally."),
          new Option("mode", "", "A mode that 'coopsdr modes' lists; format 1 if not given."),
          Option.flag("no-outer-code", "Send the payload without the K=7 code."));

  private AirLink() {}

  static List<Option> options(Scheme scheme) {
    return Stream.of(LINK_OPTIONS, scheme.airOptions(), AirModel.OPTIONS)
        .flatMap(List::stream)
        .toList();
  }

  static LinkModel model(Scheme scheme, Options options) {
    Map<String, String> code =
        scheme.airOptions().stream()
            .collect(Collectors.toMap(Option::name, option -> options.text(option.name())));
    // A simulated frame has a stream to itself, so the widest skew bound costs nothing.
    AirConfig config =
        new AirConfig(
            scheme,
            options.integer("relays", 1, scheme.maxRelays()),
            code,
            !options.flag("no-outer-code"),
            AirConfig.MAX_SKEW_SAMPLES,
            Mode.parseNumber(scheme, options.text("mode")));
    // The configuration reads a copy of the code's options, so the code's notes are taken here.
    config.takeNotes(options);
    return new AirModel(config, options);
  }
}
