package io.coopsdr.cli.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.dsp.Simd;
import io.coopsdr.phy.wifi.WifiRate;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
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
                .toList();
    if (links.isEmpty()) {
      throw new BadInputException("no scheme takes " + relays + " relays; use fewer");
    }
    if (!json) {
      out()
          .printf(
              "Java %s, %s. Frames follow each other without a pause; the radio's driver is extra.%n",
              Runtime.version().feature(),
              Simd.ENABLED ? 32 * Simd.FLOAT_LANES + "-bit vectors" : "no vectors");
    }
    ModemWorkloads workloads = new ModemWorkloads();
    WifiRate rate = WifiRate.ofMbps(12);
    report("source", "wifi", rate(workloads.sourceTransmitter(rate)));
    double receiving = rate(workloads.relayReceiver(rate));
    for (AirConfig link : links) {
      double sending = rate(workloads.relayTransmitter(link));
      report("relay", link.scheme().name(), 1 / (1 / receiving + 1 / sending));
      report("destination", link.scheme().name(), rate(workloads.destinationReceiver(link)));
    }
    report("emulator", "one link", rate(workloads.link()));
  }

  private static double rate(Workload workload) {
    return Speed.measure(workload, QUIET_ROUNDS).unitsPerCpuSecond();
  }

  private void report(String role, String scheme, double samplesPerSecond) {
    if (json) {
      out()
          .println(
              JsonNodeFactory.instance
                  .objectNode()
                  .put("role", role)
                  .put("scheme", scheme)
                  .put("max_sample_rate", Math.round(samplesPerSecond)));
    } else {
      out().printf("%-12s %-9s %6.1f MS/s%n", role, scheme, samplesPerSecond / 1e6);
    }
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
