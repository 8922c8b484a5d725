package io.coopsdr.cli.sim;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.coopsdr.lab.Checkpoint;
import io.coopsdr.lab.LocalRunner;
import io.coopsdr.lab.Simulation;
import io.coopsdr.lab.study.AirProbe;
import io.coopsdr.lab.study.Study;
import io.coopsdr.node.Program;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code coopsdr study}: the on-air modem's tables. */
@Command(
    name = "study",
    description =
        "Measure the on-air modem: estimation cost, cooperation gain, skew, offsets, modes.",
    sortOptions = false,
    footer = "%nExample: coopsdr study cooperation --scheme dsttc")
public final class StudyCommand implements Runnable {
  private static final int MAX_ERRORS = 1_000_000;

  @Parameters(
      arity = "1..*",
      paramLabel = "STUDY",
      description =
          "estimation, tracking, cooperation, multipath, skew, offsets, modes, diversity or coding.")
  private List<Study> studies = new ArrayList<>();

  @Option(
      names = "--scheme",
      paramLabel = "S",
      split = ",",
      description = "The schemes to measure (default: all).")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--min-errors",
      paramLabel = "N",
      description = "Frames in error per point; the frame limits grow with it (default: 100).")
  private int errors = 100;

  @Option(names = "--seed", paramLabel = "N", description = "The random seed (default: 1).")
  private long seed = 1;

  @Option(names = "--json", description = "Print one JSON line per row.")
  private boolean json;

  @Spec private CommandSpec spec = CommandSpec.create();

  private Set<String> columns = Set.of();

  StudyCommand() {}

  @Override
  public void run() {
    if (errors < 1 || errors > MAX_ERRORS) {
      throw new BadInputException("--min-errors is " + errors + "; use 1 to " + MAX_ERRORS);
    }
    List<Scheme> schemes =
        names.isEmpty() ? Schemes.all() : names.stream().map(Schemes::named).toList();
    try (LocalRunner runner = new LocalRunner(new RunOptions().threads)) {
      AirProbe probe = new AirProbe(new Simulation(runner, new Checkpoint()), seed, errors);
      for (Study study : studies) {
        schemes.forEach(scheme -> study.run(probe, scheme, this::print));
      }
    }
  }

  private void print(Map<String, Object> row) {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(new ObjectMapper().valueToTree(row).toString());
    } else {
      if (!columns.equals(row.keySet())) {
        columns = row.keySet();
        out.println(line(columns));
      }
      out.println(line(row.values()));
    }
    Program.checkOutput(out);
  }

  private static String line(Collection<?> cells) {
    return cells.stream().map(cell -> "%14s".formatted(brief(cell))).collect(Collectors.joining());
  }

  private static Object brief(Object cell) {
    return cell instanceof Double value && Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString()
        : cell;
  }
}
