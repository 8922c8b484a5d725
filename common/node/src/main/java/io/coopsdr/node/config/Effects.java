package io.coopsdr.node.config;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.radio.RadioUse;
import io.coopsdr.phy.BadInputException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Knows whether a setting has any effect, and why not. A setting acts if at some {@link Site} that
 * it covers none of its key's {@link Idle} conditions holds, and no narrower setting overrides it.
 */
public final class Effects {
  private final Config given;
  private final Config config;
  private final Set<NodeId> running;
  private final Map<String, String> unusedSections;

  private Effects(
      Config given, Config config, Set<NodeId> running, Map<String, String> unusedSections) {
    this.given = given;
    this.config = config;
    this.running = running;
    this.unusedSections = unusedSections;
  }

  /** Judges a configuration as that of a whole link, whose programs may share it. */
  public static Effects of(Config config) {
    return new Effects(config, config, Set.of(), Map.of());
  }

  /** For a command that runs these nodes, and so knows their traffic. */
  public Effects running(NodeId... nodes) {
    return new Effects(given, config, Set.of(nodes), unusedSections);
  }

  /** For a command that runs the user's settings with additions and replacements of its own. */
  public Effects runAs(Config resolved) {
    return new Effects(given, resolved, running, unusedSections);
  }

  /** For a command that opens a node's radio even if the link has no such relay. */
  public Effects including(NodeId node) {
    boolean missing = node.isRelay() && node.index() > config.get(LinkKeys.RELAYS);
    return missing
        ? new Effects(
            given.with(LinkKeys.RELAYS, node.index()),
            config.with(LinkKeys.RELAYS, node.index()),
            running,
            unusedSections)
        : this;
  }

  /** For a command that leaves out what a table sets. */
  public Effects without(Section section, String reason) {
    Map<String, String> unused = new HashMap<>(unusedSections);
    unused.put(section.name(), reason);
    return new Effects(given, config, running, unused);
  }

  /** Why the setting of this name has no effect, as words that follow "since"; empty if it has. */
  public Optional<String> whyIdle(String name) {
    Verdict verdict = judge(Sections.canonical(name), sofar -> sofar.acts);
    if (verdict.acts) {
      return Optional.empty();
    }
    return Optional.of(
        verdict.winners.isEmpty()
            ? String.join(" and ", verdict.reasons)
            : overriding(verdict.winners));
  }

  /** Names the narrower settings that take some of this one's nodes or links from it, if any do. */
  public Optional<String> whyPartial(String name) {
    Set<String> winners = judge(Sections.canonical(name), sofar -> false).winners;
    return winners.isEmpty() ? Optional.empty() : Optional.of(overriding(winners));
  }

  private static String overriding(Set<String> winners) {
    return String.join(" and ", winners) + (winners.size() == 1 ? " overrides it" : " override it");
  }

  /** The reason for each setting that the user gave to no effect. Defaults are passed over. */
  public SortedMap<String, String> idle() {
    SortedMap<String, String> idle = new TreeMap<>();
    given
        .given()
        .forEach(
            (name, text) -> {
              Key<?> key = Sections.keyOf(name);
              if (!text.isEmpty() && !(name.equals(key.name()) && key.isUsual(text))) {
                whyIdle(name).ifPresent(reason -> idle.put(name, reason));
              }
            });
    return idle;
  }

  /** Prints a warning for each of {@link #idle}. */
  public void warn(PrintWriter err) {
    warn(idle(), err);
  }

  /** Warns on standard error, and returns the configuration that was judged. */
  public Config warned() {
    warn(standardError());
    return config;
  }

  /** Where a program without a command line of its own warns. */
  public static PrintWriter standardError() {
    return new PrintWriter(System.err, true, Charset.defaultCharset());
  }

  /** For a command that reads a configuration in several ways: warns of what none of them uses. */
  public static void warnIfIdleInAll(Collection<Effects> readings, PrintWriter err) {
    Map<String, String> common = null;
    for (Effects reading : readings) {
      if (common == null) {
        common = reading.idle();
      } else {
        common.keySet().removeIf(name -> reading.whyIdle(name).isEmpty());
      }
    }
    warn(common == null ? Map.of() : common, err);
  }

  private static void warn(Map<String, String> reasons, PrintWriter err) {
    reasons.forEach((name, reason) -> warn(name, reason, err));
  }

  /** Prints the warning for a key or an option. */
  public static void warn(String name, String reason, PrintWriter err) {
    err.println("coopsdr: warning: " + name + " has no effect, since " + reason);
    err.flush();
  }

  /** What a setting's sites say of it. Those that pass the most conditions give the reasons. */
  private static final class Verdict {
    final Set<String> winners = new LinkedHashSet<>();
    final Set<String> reasons = new LinkedHashSet<>();
    boolean acts;
    int mostPassed;

    void addIdle(int passed, String reason) {
      if (passed > mostPassed) {
        mostPassed = passed;
        reasons.clear();
      }
      if (passed == mostPassed) {
        reasons.add(reason);
      }
    }
  }

  private Verdict judge(String name, Predicate<Verdict> enough) {
    Key<?> key = Sections.keyOf(name);
    List<Idle> conditions = new ArrayList<>();
    conditions.add(at -> Optional.ofNullable(unusedSections.get(key.section())));
    conditions.add(at -> replacement(name, key));
    conditions.add(Effects::missingRelay);
    conditions.add(RadioUse::unlessPossiblePath);
    conditions.addAll(key.idleConditions());
    Verdict verdict = new Verdict();
    for (Site site : sites(name, key)) {
      if (enough.test(verdict)) {
        break;
      } else if (passes(site, conditions, verdict)) {
        List<String> names = namesAt(site, key);
        String winner = site.winner(key);
        if (names.indexOf(winner) < names.indexOf(name)) {
          verdict.winners.add(winner);
        } else {
          verdict.acts = true;
        }
      }
    }
    return verdict;
  }

  private static boolean passes(Site site, List<Idle> conditions, Verdict verdict) {
    for (int n = 0; n < conditions.size(); n++) {
      Optional<String> reason;
      try {
        reason = conditions.get(n).reason(site);
      } catch (BadInputException impossibleLink) {
        // Not every command checks the whole link, and those that do have refused it by now.
        continue;
      }
      if (reason.isPresent()) {
        verdict.addIdle(n, reason.get());
        return false;
      }
    }
    return true;
  }

  private Optional<String> replacement(String name, Key<?> key) {
    String wanted = given.given().getOrDefault(name, "");
    String used = config.given().getOrDefault(name, wanted);
    return wanted.isEmpty() || key.isSame(wanted, used)
        ? Optional.empty()
        : Optional.of("this command sets it to " + used);
  }

  private static Optional<String> missingRelay(Site at) {
    int relays = at.config().get(LinkKeys.RELAYS);
    return at.nodes().stream().anyMatch(node -> node.isRelay() && node.index() > relays)
        ? Optional.of("link.relays is " + relays)
        : Optional.empty();
  }

  /** The sites that a name covers, with those of relays that the link lacks. */
  private List<Site> sites(String name, Key<?> key) {
    List<NodeId> all = NodeId.all(NodeId.MAX_RELAYS);
    Stream<List<NodeId>> places =
        switch (key.scope()) {
          case SHARED -> Stream.of(List.of());
          case NODE -> all.stream().map(List::of);
          case LINK -> all.stream().flatMap(from -> all.stream().map(to -> List.of(from, to)));
        };
    return places
        .map(nodes -> new Site(config, nodes, running))
        .filter(site -> namesAt(site, key).contains(name))
        .toList();
  }

  /** The names that set a key at a site, narrowest first. */
  private static List<String> namesAt(Site site, Key<?> key) {
    return Stream.concat(site.qualifiers().stream().map(key::nameFor), Stream.of(key.name()))
        .toList();
  }
}
