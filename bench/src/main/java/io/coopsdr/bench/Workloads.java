package io.coopsdr.bench;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.cli.bench.ModemWorkloads;
import io.coopsdr.cli.bench.Speed;
import io.coopsdr.cli.bench.Workload;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.air.AirConfig;
import io.coopsdr.phy.wifi.WifiRate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The workloads by name, such as {@code wifi-rx/12}, {@code air-rx/sf/2} or {@code fft/64}. */
public final class Workloads {
  private static final int QUIET_ROUNDS = 10;

  /** A JVM's later workloads share most of their code with its first, so they settle sooner. */
  private static final int LATER_QUIET_ROUNDS = 3;

  private static final int LATER_PATIENCE_ROUNDS = 10;

  private static final String WEAK = "air-rx-weak";
  private static final int TURNS = 15;

  /** 100 Hz at 2 MS/s. */
  private static final double LINEWIDTH_CYCLES_PER_SAMPLE = 5e-5;

  /** Enough for a dozen to fail. */
  private static final int THRESHOLD_FRAMES = 120;

  /** Where two relays lose a tenth of those very frames. */
  private static final Map<String, Double> THRESHOLDS_DB =
      Map.of("sf/2", 7.4, "stfbc/2", 6.7, "dsttc/2", 2.2, "zp/2", 3.8);

  private Workloads() {}

  static Workload named(String name) {
    String[] words = name.split("/", -1);
    return switch (words[0]) {
      case "wifi-rx" -> new ModemWorkloads().relayReceiver(WifiRate.ofMbps(last(words)));
      case "wifi-tx" -> new ModemWorkloads().sourceTransmitter(WifiRate.ofMbps(last(words)));
      case "wifi-idle" -> new ModemWorkloads().relaySearch();
      case "air-rx" -> new ModemWorkloads().destinationReceiver(link(words));
      case "air-rx-antennas" ->
          new ModemWorkloads(ModemWorkloads.FRAMES, 2).destinationReceiver(link(words));
      case "air-rx-wander" ->
          new ModemWorkloads().destinationReceiver(link(words), LINEWIDTH_CYCLES_PER_SAMPLE);
      case WEAK ->
          new ModemWorkloads(THRESHOLD_FRAMES, 1)
              .thresholdReceiver(link(words), thresholdDb(words));
      case "air-rx-mode" ->
          new ModemWorkloads()
              .modeReceiver(Schemes.named(words[1]), Integer.parseInt(words[2]), last(words));
      case "air-tx" -> new ModemWorkloads().relayTransmitter(link(words));
      case "channel" -> new ModemWorkloads().link();
      case "viterbi" -> new KernelWorkloads().viterbi();
      case "ldpc" -> new KernelWorkloads().ldpc();
      case "mlse" ->
          new KernelWorkloads().sequenceDetector(Integer.numberOfTrailingZeros(last(words)) + 1);
      case "mimo" -> new KernelWorkloads().mimo(last(words));
      case "fft" -> new KernelWorkloads().fft(last(words));
      default -> throw new IllegalArgumentException("there is no workload " + name);
    };
  }

  private static AirConfig link(String[] words) {
    return new AirConfig(Schemes.named(words[1]), last(words));
  }

  private static double thresholdDb(String[] words) {
    Double snrDb = THRESHOLDS_DB.get(words[1] + "/" + words[2]);
    if (snrDb == null) {
      throw new IllegalArgumentException("thresholds are known only for " + THRESHOLDS_DB.keySet());
    }
    return snrDb;
  }

  private static int last(String[] words) {
    return Integer.parseInt(words[words.length - 1]);
  }

  /**
   * Prints each workload's figures as a JSON line, for bench/run; {@code modes/sf} stands for that
   * scheme's modes with two relays. After {@code --check} it runs each once, untimed, and fails if
   * an output is wrong.
   */
  public static void main(String[] args) {
    if (args[0].equals("--check")) {
      for (int n = 1; n < args.length; n++) {
        Workload workload = named(args[n]);
        workload.work().run();
        workload.check();
        System.out.println(args[n] + ": right");
      }
      return;
    }
    List<String> names = Arrays.stream(args).flatMap(Workloads::expand).toList();
    for (int n = 0; n < names.size(); n++) {
      measure(names.get(n), n == 0);
    }
  }

  private static Stream<String> expand(String name) {
    if (!name.startsWith("modes/")) {
      return Stream.of(name);
    }
    String scheme = name.substring("modes/".length());
    return Schemes.named(scheme).modes().stream()
        .map(mode -> "air-rx-mode/" + scheme + "/2/" + mode.number());
  }

  private static void measure(String name, boolean first) {
    Workload workload = named(name);
    Speed speed =
        first
            ? Speed.measure(workload, QUIET_ROUNDS)
            : Speed.measure(workload, LATER_QUIET_ROUNDS, LATER_PATIENCE_ROUNDS);
    ObjectNode row =
        JsonNodeFactory.instance
            .objectNode()
            .put("workload", name)
            .put("millions_per_cpu_second", speed.unitsPerCpuSecond() / 1e6)
            .put("bytes_per_unit", speed.bytesPerUnit())
            .put("process_millions_per_cpu_second", speed.unitsPerProcessCpuSecond() / 1e6)
            .put("warm_up_cpu_seconds", speed.warmUpCpuSeconds());
    double bits = workload.payloadBitsPerUnit().getAsDouble();
    if (!Double.isNaN(bits)) {
      row.put(
          "process_payload_megabits_per_cpu_second", bits * speed.unitsPerProcessCpuSecond() / 1e6);
    }
    if (name.startsWith(WEAK)) {
      Workload clean = named(name.replace(WEAK, "air-rx"));
      row.put("ratio_to_clean", Speed.ratioInTurns(workload, clean, TURNS));
    }
    System.out.println(row);
  }
}
