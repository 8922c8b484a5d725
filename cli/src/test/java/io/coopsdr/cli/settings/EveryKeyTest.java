package io.coopsdr.cli.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.config.Effects;
import io.coopsdr.node.config.Key;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every configuration key changes a run, or is reported as having no effect: see every-key.txt. */
class EveryKeyTest {
  private static final String RUN_VARIABLE = "COOPSDR_RUN_EVERY_KEY";
  private static final Map<String, Probe.Outcome> WITHOUT_SETTING = new HashMap<>();
  private static final String CHANNELS =
      "frame,relay,domain,index,re,im,snr_db\n0,1,delay,0,1,0,12\n0,2,delay,1,0,1,9\n";
  private static Peers peers;

  @TempDir Path folder;

  /** A line of the file; the reason is empty where the setting acts. */
  record Case(String probe, String setting, List<String> scene, String reason, boolean exact) {
    static Case parse(String line) {
      String[] sides = line.split(" [-~]> ", 2);
      List<String> words = List.of(sides[0].split(" +", -1));
      return new Case(
          words.get(0),
          words.get(1),
          words.subList(2, words.size()),
          sides.length > 1 ? sides[1] : "",
          !line.contains("~>"));
    }

    String name() {
      return setting.substring(0, setting.indexOf('='));
    }

    Config config(boolean withSetting, Path folder) {
      Stream<String> own =
          Stream.concat(scene.stream(), Stream.of(setting).filter(s -> withSetting));
      return Config.defaults()
          .set(
              Stream.concat(Probe.named(probe).settings().stream(), own)
                  .map(text -> peers.fillIn(text).replace("@", folder + "/"))
                  .toArray(String[]::new));
    }
  }

  static List<Case> cases() throws IOException {
    try (InputStream in = EveryKeyTest.class.getResourceAsStream("/every-key.txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(Case::parse)
          .toList();
    }
  }

  /** The variable is "true" for all, or a pattern for the settings, such as "hackrf|zeromq". */
  static List<Case> chosenCases() throws IOException {
    Pattern chosen = Pattern.compile(System.getenv(RUN_VARIABLE).replaceFirst("^true$", ""));
    return cases().stream().filter(each -> chosen.matcher(each.setting()).find()).toList();
  }

  @BeforeAll
  static void startPeers() throws IOException {
    peers = new Peers();
  }

  @AfterAll
  static void stopPeers() throws IOException {
    peers.close();
  }

  @Test
  void everyKeyHasACaseInWhichItActs() throws IOException {
    List<String> covered =
        cases().stream()
            .filter(each -> each.reason().isEmpty())
            .map(each -> each.name().replaceFirst("\\..*\\.", "."))
            .toList();
    assertThat(Config.keys().stream().map(Key::name).filter(name -> !covered.contains(name)))
        .as("keys that need a line in cli/src/test/resources/every-key.txt")
        .isEmpty();
  }

  @Test
  void justTheIdleCasesAreReported() throws IOException {
    Files.writeString(folder.resolve("channels.csv"), CHANNELS);
    for (Case each : cases()) {
      Optional<String> reason =
          Effects.of(each.config(true, folder))
              .running(NodeId.SOURCE, NodeId.DESTINATION)
              .whyIdle(each.name());
      if (each.reason().isEmpty()) {
        assertThat(reason).as("%s", each).isEmpty();
      } else {
        assertThat(reason.orElse("")).as("%s", each).contains(each.reason());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("chosenCases")
  @EnabledIfEnvironmentVariable(
      named = RUN_VARIABLE,
      matches = ".+",
      disabledReason = "two runs for each case take most of a minute; .ci/run has them")
  void aRunBearsTheCaseOut(Case each) throws Exception {
    String scene = each.probe() + each.scene();
    if (!WITHOUT_SETTING.containsKey(scene)) {
      WITHOUT_SETTING.put(scene, observe(each, false));
    }
    Probe.Outcome before = WITHOUT_SETTING.get(scene);
    Probe.Outcome after = observe(each, true);
    if (each.reason().isEmpty()) {
      assertThat(after).isNotEqualTo(before);
    } else {
      String ignored = each.exact() ? "^$" : "-?\\d+\\.\\d+";
      assertThat(after.results().replaceAll(ignored, ""))
          .isEqualTo(before.results().replaceAll(ignored, ""));
    }
    assertThat(before.failed() && after.failed()).as("both runs failed: %s", after).isFalse();
  }

  private Probe.Outcome observe(Case each, boolean withSetting) throws Exception {
    Path own = Files.createTempDirectory(folder, "run");
    byte[] bytes = new byte[300];
    new Random(1).nextBytes(bytes);
    Files.write(own.resolve("in"), bytes);
    Files.write(own.resolve("taken"), new byte[1]);
    Files.writeString(own.resolve("channels.csv"), CHANNELS);
    Files.write(own.resolve("other.cf32"), new byte[8000]);
    return Probe.named(each.probe()).observe(each.config(withSetting, own), own, peers);
  }
}
