package io.coopsdr.cli.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.dsp.Simd;
import io.coopsdr.phy.scheme.Mode;
import io.coopsdr.phy.wifi.WifiRate;
import io.coopsdr.radio.RxBlock;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr bench}: the highest sample rate that each role holds on this machine. */
@Command(
    name = "bench",
    description = "Measure the highest sample rate that each role and scheme holds on one core.",
    sortOptions = false)
public final class BenchCommand implements Runnable {
  private static final int QUIET_ROUNDS = 4;

  @Option(
      names = "--scheme",
      paramLabel = "S",
      split = ",",
      description = "The schemes to measure (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(names = "--relays", paramLabel = "M", description = "Relays in the link (default: 2).")
  private int relays = 2;

  @Option(
      names = "--mode",
      paramLabel = "N",
      split = ",",
      description =
          "Modes that 'coopsdr modes' lists, or all, each 6 dB above the SNR that it needs (default: 0, format 1).")
  private List<String> modes = new ArrayList<>();

  @Option(
      names = "--antennas",
      paramLabel = "N",
      description = "Antennas at the destination (default: 1).")
  private int antennas = 1;

  @Option(names = "--json", description = "Print one JSON line per role and scheme.")
  private boolean json;

  @Spec private CommandSpec spec = CommandSpec.create();

  BenchCommand() {}

  @Override
  public void run() {
    List<AirConfig> links =
        (names.isEmpty() ? Schemes.names() : names)
            .stream()
                .map(Schemes::named)
                .filter(scheme -> !names.isEmpty() || relays <= scheme.maxRelays())
                .map(scheme -> new AirConfig(scheme, relays))
                .flatMap(this::inEachMode)
                .toList();
    if (antennas < 1 || antennas > RxBlock.MAX_ANTENNAS) {
      throw new BadInputException(
          "--antennas is " + antennas + "; use 1 to " + RxBlock.MAX_ANTENNAS);
    } else if (links.isEmpty()
        && Schemes.all().stream().allMatch(scheme -> relays > scheme.maxRelays())) {
      throw new BadInputException("no scheme takes " + relays + " relays; use fewer");
    } else if (links.isEmpty()) {
      throw new BadInputException(
          "no scheme for " + relays + " relays has that mode; see 'coopsdr modes'");
    }
    if (!json) {
      out()
          .printf(
              "Java %s, %s. Frames follow each other without a pause; the radio's driver is extra.%n",
              Runtime.version().feature(),
              Simd.ENABLED ? 32 * Simd.FLOAT_LANES + "-bit vectors" : "no vectors");
    }
    ModemWorkloads workloads = new ModemWorkloads(ModemWorkloads.FRAMES, antennas);
    WifiRate rate = WifiRate.ofMbps(12);
    report("source", "wifi", null, rate(workloads.sourceTransmitter(rate)), Double.NaN);
    double receiving = rate(workloads.relayReceiver(rate));
    for (AirConfig link : links) {
      String scheme = link.scheme().name();
      double sending = rate(workloads.relayTransmitter(link));
      report("relay", scheme, link, 1 / (1 / receiving + 1 / sending), Double.NaN);
      Workload destination =
          link.mode() == Mode.FORMAT_1
              ? workloads.destinationReceiver(link)
              : new ModemWorkloads(ModemWorkloads.FRAMES, antennas)
                  .modeReceiver(link.scheme(), relays, link.mode());
      double samplesPerSecond = rate(destination);
      report(
          "destination",
          scheme,
          link,
          samplesPerSecond,
          samplesPerSecond * destination.payloadBitsPerUnit().getAsDouble());
    }
    report("emulator", "one link", null, rate(workloads.link()), Double.NaN);
  }

  /** A scheme that was not named is left out of the modes that it lacks. */
  private Stream<AirConfig> inEachMode(AirConfig link) {
    List<Integer> all = link.scheme().modes().stream().map(Mode::number).toList();
    return modes.isEmpty()
        ? Stream.of(link)
        : modes.stream()
            .flatMap(word -> word.equalsIgnoreCase("all") ? all.stream() : Stream.of(number(word)))
            .distinct()
            .filter(mode -> !names.isEmpty() || mode == Mode.FORMAT_1 || all.contains(mode))
            .map(link::withMode);
  }

  private static int number(String mode) {
    if (!mode.matches("\\d{1,3}")) {
      throw new BadInputException(
          "--mode is '" + mode + "'; use all, or numbers that 'coopsdr modes' lists");
    }
    return Integer.parseInt(mode);
  }

  private static double rate(Workload workload) {
    return Speed.measure(workload, QUIET_ROUNDS).unitsPerCpuSecond();
  }

  private void report(
      String role,
      String scheme,
      @Nullable AirConfig link,
      double samplesPerSecond,
      double payloadBitsPerSecond) {
    boolean delivers = !Double.isNaN(payloadBitsPerSecond);
    if (json) {
      ObjectNode row =
          JsonNodeFactory.instance
              .objectNode()
              .put("role", role)
              .put("scheme", scheme)
              .put("max_sample_rate", Math.round(samplesPerSecond));
      if (link != null) {
        row.put("mode", link.mode());
      }
      if (delivers) {
        row.put("antennas", antennas)
            .put("payload_bits_per_second", Math.round(payloadBitsPerSecond));
      }
      out().println(row);
      return;
    }
    String mode =
        modes.isEmpty() ? "" : "%-8s".formatted(link == null ? "" : "mode " + link.mode());
    String payload = delivers ? " %6.1f Mb/s of payload".formatted(payloadBitsPerSecond / 1e6) : "";
    out()
        .printf("%-12s %-9s %s%6.1f MS/s%s%n", role, scheme, mode, samplesPerSecond / 1e6, payload);
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
