package io.coopsdr.cli.modes;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.internal.ModeTable;
import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr modes}. */
@Command(
    name = "modes",
    description = {
      "List the phase II modes, with the speed of each and the SNR that it needs.",
      "bits_per_sample counts payload bits in a long frame, with pilots and without the preamble."
          + " At snr_db, 10%% of 1000-byte frames are lost on links of two equal Rayleigh paths 2"
          + " samples apart."
    },
    sortOptions = false,
    footer = "%nExample: coopsdr modes --scheme stfbc")
public final class ModesCommand implements Runnable {
  private static final String CODE = "ldpc";
  private static final String ROW = "%-8s %4s  %-10s  %-4s  %-9s  %15s  %6s%n";

  @Option(names = "--scheme", paramLabel = "S", description = "The scheme to list (default: all).")
  private @Nullable String name;

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "How many relays send and share the power (default: 2).")
  private int relays = 2;

  @Option(names = "--json", description = "Print one JSON line per mode.")
  private boolean json;

  @Spec private CommandSpec spec = CommandSpec.create();

  ModesCommand() {}

  @Override
  public void run() {
    List<ModeTable.Row> rows =
        schemes().stream().flatMap(scheme -> ModeTable.of(scheme, relays).stream()).toList();
    PrintWriter out = spec.commandLine().getOut();
    if (!json) {
      out.printf(
          ROW, "scheme", "mode", "modulation", "code", "code_rate", "bits_per_sample", "snr_db");
    }
    rows.forEach(row -> out.print(json ? toJson(row) + "\n" : toText(row)));
    Program.checkOutput(out);
  }

  private List<Scheme> schemes() {
    if (name != null) {
      return List.of(Schemes.named(name));
    }
    int most = Schemes.all().stream().mapToInt(Scheme::maxRelays).max().orElse(1);
    if (relays < 1 || relays > most) {
      throw new BadInputException("--relays is " + relays + "; use 1 to " + most);
    }
    return Schemes.all().stream().filter(scheme -> scheme.maxRelays() >= relays).toList();
  }

  private static ObjectNode toJson(ModeTable.Row row) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("scheme", row.scheme().name())
        .put("relays", row.relays())
        .put("mode", row.mode().number())
        .put("modulation", row.mode().modulation().toString())
        .put("code", CODE)
        .put("code_rate", row.mode().codeRate().toString())
        .put("bits_per_sample", Math.rint(1000 * row.bitsPerSample()) / 1000)
        .put("snr_db", Double.isNaN(row.snrDb()) ? null : row.snrDb());
  }

  private static String toText(ModeTable.Row row) {
    return ROW.formatted(
        row.scheme().name(),
        Integer.toString(row.mode().number()),
        row.mode().modulation(),
        CODE,
        row.mode().codeRate(),
        String.format(Locale.ROOT, "%.3f", row.bitsPerSample()),
        Double.isNaN(row.snrDb()) ? "-" : String.format(Locale.ROOT, "%.1f", row.snrDb()));
  }
}
