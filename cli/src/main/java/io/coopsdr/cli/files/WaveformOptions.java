package io.coopsdr.cli.files;

import io.coopsdr.diagnosis.internal.RelayedWaveform;
import io.coopsdr.diagnosis.internal.Waveform;
import io.coopsdr.diagnosis.internal.WifiWaveform;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.node.radio.LinkDescription;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.internal.Services;
import io.coopsdr.phy.scheme.Options;
import io.coopsdr.phy.scheme.Scheme;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose a waveform, which must be the same for encode and decode. */
final class WaveformOptions {
  static final double DEFAULT_RATE_HZ = 2e6;

  private static final double DEFAULT_SKEW_SECONDS = 0.1;
  private static final String ONLY_FOR_DECODE =
      "it is the receiver's, and a raw file has no metadata to pass it on in";

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(
      names = "--scheme",
      paramLabel = "S",
      completionCandidates = Names.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String scheme;

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "How many relays the code is built for (default: 2).")
  private @Nullable Integer relays;

  @Option(names = "--no-outer-code", description = "Phase II without the K=7 code at rate 1/2.")
  private boolean noOuterCode;

  @Option(
      names = "--max-skew",
      paramLabel = "SAMPLES",
      description =
          "How far apart relays may start and still be combined, in samples or as a time such as 250ms (default: 100ms).")
  private @Nullable String maxSkew;

  /** The waveforms' names. */
  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(Stream.of(WifiWaveform.NAME), Schemes.names().stream()).iterator();
    }
  }

  /** Adds every scheme's on-air options to a command. */
  static final class SchemeOptions implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      Map<String, OptionSpec.Builder> options = new LinkedHashMap<>();
      for (Scheme scheme : Schemes.all()) {
        for (var option : scheme.airOptions()) {
          OptionSpec own = command.findOption("--" + option.name());
          OptionSpec.Builder shared = options.get(option.name());
          if (own != null && own.userObject() != null) {
            throw Services.optionTaken(scheme, option.name(), command.name());
          } else if (shared != null && (shared.type() == Boolean.class) != option.isFlag()) {
            throw Services.optionTaken(scheme, option.name(), "a scheme before it");
          }
          OptionSpec.Builder builder =
              options.computeIfAbsent(
                  option.name(),
                  name ->
                      OptionSpec.builder("--" + name)
                          .type(String.class)
                          .paramLabel("VALUE")
                          .description(new String[0]));
          if (option.isFlag()) {
            builder.arity("0").type(Boolean.class);
          }
          List<String> lines = new ArrayList<>(List.of(builder.description()));
          String byDefault =
              option.isFlag() || option.defaultValue().isEmpty()
                  ? ""
                  : " Default: " + option.defaultValue() + ".";
          lines.add((scheme.name() + ": " + option.description() + byDefault).replace("%", "%%"));
          builder.description(lines.toArray(String[]::new));
        }
      }
      // picocli transforms a subcommand twice.
      options.keySet().removeIf(name -> command.findOption(name) != null);
      options.values().forEach(builder -> command.addOption(builder.build()));
      return command;
    }
  }

  boolean namesScheme() {
    return scheme != null;
  }

  /** The waveform that the options give. What they leave open comes from a recording's metadata. */
  Waveform resolve(Map<String, String> recorded, double sampleRateHz) {
    String recordedScheme = recorded.getOrDefault(LinkDescription.SCHEME, WifiWaveform.NAME);
    String name =
        Objects.requireNonNullElse(scheme, recordedScheme).strip().toLowerCase(Locale.ROOT);
    Map<String, String> given = schemeOptions();
    if (name.equals(WifiWaveform.NAME)) {
      if (!given.isEmpty() || noOuterCode) {
        throw new BadInputException(
            "--"
                + given.keySet().stream().findFirst().orElse("no-outer-code")
                + " is for phase II; leave it out, or pass --scheme with one of "
                + String.join(", ", Schemes.names()));
      }
      return new WifiWaveform();
    } else if (!Schemes.names().contains(name)) {
      throw new BadInputException(
          "unknown scheme '"
              + name
              + "'; choose one of "
              + String.join(", ", new Names())
              + ", or name a plugin in COOPSDR_PLUGINS");
    }
    Map<String, String> link = new HashMap<>(name.equals(recordedScheme) ? recorded : Map.of());
    link.remove(LinkDescription.SCHEME);
    String recordedRelays = Objects.requireNonNullElse(link.remove(LinkDescription.RELAYS), "2");
    String recordedSkew = link.remove(LinkDescription.MAX_SKEW);
    boolean outerCode = !"false".equals(link.remove(LinkDescription.OUTER_CODE)) && !noOuterCode;
    link.putAll(given);
    return new RelayedWaveform(
        new AirConfig(
            Schemes.named(name),
            relays != null ? relays : saturated(Quantity.NUMBER.parseWhole(recordedRelays)),
            link,
            outerCode,
            skewSamples(maxSkew != null ? maxSkew : recordedSkew, sampleRateHz)));
  }

  /**
   * Warns of each option that was given to no effect.
   *
   * @param reachesReceiver whether the options go to a receiver, now or through metadata
   */
  void warnOfIdle(Waveform waveform, boolean reachesReceiver) {
    Map<String, String> idle = new LinkedHashMap<>();
    if (waveform instanceof RelayedWaveform relayed) {
      AirConfig air = relayed.air();
      Options options = new Options(air.scheme().airOptions(), air.options());
      air.takeNotes(options);
      idle.putAll(options.idle());
      if (!reachesReceiver) {
        options.receiverOnly().forEach(name -> idle.put(name, ONLY_FOR_DECODE));
        idle.put("max-skew", ONLY_FOR_DECODE);
      }
    } else {
      Stream.of("relays", "max-skew").forEach(name -> idle.put(name, "the scheme is wifi"));
    }
    if (!reachesReceiver) {
      idle.put("sample-rate", "a raw file has no metadata");
    }
    CommandLine line = Objects.requireNonNull(command).commandLine();
    idle.keySet().removeIf(name -> !line.getParseResult().hasMatchedOption("--" + name));
    idle.forEach((name, reason) -> Effects.warn("--" + name, reason, line.getErr()));
  }

  private Map<String, String> schemeOptions() {
    Map<String, String> given = new HashMap<>();
    var parsed = Objects.requireNonNull(command).commandLine().getParseResult();
    for (Scheme each : Schemes.all()) {
      for (var option : each.airOptions()) {
        OptionSpec matched = parsed.matchedOption("--" + option.name());
        if (matched != null) {
          given.put(option.name(), Objects.toString(matched.getValue()));
        }
      }
    }
    return given;
  }

  private static int skewSamples(@Nullable String text, double sampleRateHz) {
    if (text == null) {
      return (int)
          Math.min(AirConfig.MAX_SKEW_SAMPLES, Math.round(DEFAULT_SKEW_SECONDS * sampleRateHz));
    }
    boolean isTime = text.strip().matches("(?i).*[^e]s");
    return saturated(
        Math.round(
            isTime ? Quantity.SECONDS.parse(text) * sampleRateHz : Quantity.SAMPLES.parse(text)));
  }

  private static int saturated(long value) {
    return (int) Math.max(Integer.MIN_VALUE, Math.min(Integer.MAX_VALUE, value));
  }
}
