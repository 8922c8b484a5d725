package io.coopsdr.cli.codes;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.lab.codes.CodeProperties;
import io.coopsdr.lab.codes.CodeSearch;
import io.coopsdr.node.Program;
import io.coopsdr.node.config.Quantity;
import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsttc.PublishedCodes;
import io.coopsdr.phy.dsttc.TrellisCode;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code coopsdr codes}: checks and searches for the generators of a distributed trellis code. */
@Command(
    name = "codes",
    description = {
      "Check the generators of a distributed trellis code, or search for the best.",
      "With no options, check the nine codes of the DSTTC paper's Table I."
    },
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  coopsdr codes --generators 25,33,37 --taps 2",
      "  coopsdr codes --search --relays 3 --taps 3"
    })
public final class CodesCommand implements Callable<Integer> {
  private static final int DEFAULT_TAPS = 2;
  private static final int DEFAULT_RELAYS = 2;
  private static final long DEFAULT_MAX_SETS = 1_000_000_000;
  private static final long DEFAULT_MAX_SECONDS = 60;
  private static final String ROW = "%-22s %4s %6s %10s %13s %6s %13s  %s%n";

  @Option(
      names = "--generators",
      paramLabel = "G1,G2,...",
      description = "Octal generators to check, one per relay; the leftmost bit is the newest.")
  private @Nullable String generators;

  @Option(names = "--taps", paramLabel = "N", description = "Paths per relay, L + 1 (default: 2).")
  private @Nullable Integer taps;

  @Option(
      names = "--max-delay",
      paramLabel = "N",
      description = "Try delays up to this many symbols (default: every shift).")
  private int maxDelay = CodeProperties.ANY_DELAY;

  @Option(names = "--search", description = "Search for the best set that has full rank.")
  private boolean search;

  @Option(
      names = "--relays",
      paramLabel = "M",
      description = "Relays to search for (default: 2). This and the next four imply --search.")
  private @Nullable Integer relays;

  @Option(
      names = "--memory",
      paramLabel = "V",
      description = "The memory order to search, up to 14 (default: the least, (M - 1)(L + 1)).")
  private @Nullable Integer memory;

  @Option(
      names = "--by",
      paramLabel = "distance|weight",
      description = "Maximise the free distance (the default) or the weight.")
  private CodeSearch.@Nullable Goal goal;

  @Option(
      names = "--max-sets",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description = "Give the best so far after this many sets (default: 1e9).")
  private @Nullable Long maxSets;

  @Option(
      names = "--max-seconds",
      paramLabel = "N",
      converter = Quantity.Count.class,
      description = "Give the best so far after this many seconds (default: 60).")
  private @Nullable Long maxSeconds;

  @Option(names = "--json", description = "Print a JSON line for each code.")
  private boolean json;

  @Spec private CommandSpec spec = CommandSpec.create();

  CodesCommand() {}

  @Override
  public Integer call() {
    boolean searchOnly =
        search || memory != null || goal != null || maxSets != null || maxSeconds != null;
    if (generators != null) {
      if (searchOnly) {
        throw new BadInputException("give --generators to check a code or --search, not both");
      }
      TrellisCode code = TrellisCode.parse(generators);
      code.requireRelays(Objects.requireNonNullElse(relays, code.relays()));
      print(List.of(CodeProperties.of(code, tapsOr(DEFAULT_TAPS), maxDelay)));
    } else if (searchOnly || relays != null) {
      return search();
    } else {
      print(
          PublishedCodes.TABLE_I.stream()
              .map(entry -> CodeProperties.of(entry.code(), tapsOr(entry.taps()), maxDelay))
              .toList());
    }
    return 0;
  }

  private int tapsOr(int fallback) {
    return Objects.requireNonNullElse(taps, fallback);
  }

  private int search() {
    int count = Objects.requireNonNullElse(relays, DEFAULT_RELAYS);
    int paths = tapsOr(DEFAULT_TAPS);
    CodeSearch.Request request =
        new CodeSearch.Request(
            count,
            paths,
            Objects.requireNonNullElse(memory, CodeSearch.leastMemory(count, paths)),
            maxDelay,
            Objects.requireNonNullElse(goal, CodeSearch.Goal.DISTANCE),
            Objects.requireNonNullElse(maxSets, DEFAULT_MAX_SETS),
            Duration.ofSeconds(Objects.requireNonNullElse(maxSeconds, DEFAULT_MAX_SECONDS)));
    CodeSearch.Result result = CodeSearch.run(request);
    PrintWriter out = spec.commandLine().getOut();
    String limit = result.setsTried() == request.maxSets() ? "--max-sets" : "--max-seconds";
    if (result.best().isEmpty()) {
      String cause =
          result.exhaustive()
              ? "no set of memory " + request.memory() + " has full rank; raise --memory"
              : "none of the sets tried has full rank; raise " + limit + " or --memory";
      spec.commandLine().getErr().println("coopsdr: " + cause);
      return Program.FAILED;
    }
    CodeProperties best = result.best().get();
    if (json) {
      out.println(
          toJson(best)
              .put("sets_tried", result.setsTried())
              .put("exhaustive", result.exhaustive()));
    } else {
      print(List.of(best));
      out.println(
          result.exhaustive()
              ? "No set of memory " + request.memory() + " is better."
              : "The best of "
                  + result.setsTried()
                  + " sets; raise "
                  + limit
                  + " to try the rest.");
    }
    return 0;
  }

  private void print(List<CodeProperties> codes) {
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      codes.forEach(code -> out.println(toJson(code)));
      return;
    }
    out.printf(
        ROW,
        "generators",
        "taps",
        "memory",
        "worst rank",
        "free distance",
        "weight",
        "product bound",
        "diversity");
    for (CodeProperties code : codes) {
      out.printf(
          ROW,
          code.code(),
          code.taps(),
          code.code().memory(),
          code.worstRank() + " of " + code.fullRank(),
          code.freeDistance(),
          code.weight(),
          String.format(Locale.ROOT, "%.2f", code.diversityProductBound()),
          verdict(code));
    }
  }

  private String verdict(CodeProperties code) {
    if (!code.hasFullDiversity()) {
      return code.worstDelays().stream()
          .map(String::valueOf)
          .collect(Collectors.joining(",", "not full at delays ", ""));
    }
    return maxDelay == CodeProperties.ANY_DELAY
        ? "full under every shift"
        : "full for delays up to " + maxDelay;
  }

  private ObjectNode toJson(CodeProperties code) {
    ObjectNode line =
        JsonNodeFactory.instance
            .objectNode()
            .put("generators", code.code().toString())
            .put("relays", code.code().relays())
            .put("taps", code.taps())
            .put("memory", code.code().memory())
            .put(
                "max_delay",
                maxDelay == CodeProperties.ANY_DELAY ? null : Integer.valueOf(maxDelay))
            .put("full_diversity", code.hasFullDiversity())
            .put("full_rank", code.fullRank())
            .put("synchronous_rank", code.synchronousRank())
            .put("worst_rank", code.worstRank());
    code.worstDelays().forEach(line.putArray("worst_delays")::add);
    return line.put("free_distance", code.freeDistance())
        .put("weight", code.weight())
        .put("diversity_product_bound", code.diversityProductBound())
        .put("weight_bound", code.weightBound());
  }
}
