package io.coopsdr.node.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.node.NodeId;
import io.coopsdr.node.radio.Radios;
import io.coopsdr.node.scene.ChannelKeys;
import io.coopsdr.node.traffic.TrafficKeys;
import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  private static final String SAMPLE =
      """
      # Caf\u00e9 bench
      [link]
      scheme = "STFBC"
      sample_rate = "4 Msps"
      """;

  @TempDir Path folder;

  @Test
  void aFileThatCannotBeReadSafelyGetsItsLineAndACure() throws IOException {
    String text = "# Zürich\n[source]\nsend = 'données'\n";
    Path file = Files.write(folder.resolve("a.toml"), text.getBytes(Charset.forName("cp1252")));
    assertThatThrownBy(() -> Config.load(file)).hasMessageContaining("line 3; save it as UTF-8");
    assertThatThrownBy(() -> Config.parse("```toml\n[link]\n```\n"))
        .hasMessageContainingAll("line 1", "remove the ``` lines");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-32LE, true",
    "windows-1252, false"
  })
  void readsFilesAsEditorsSaveThem(String charset, boolean mark) throws IOException {
    String text = (mark ? "\ufeff" : "") + SAMPLE.replace("\n", "\r\n");
    Path file = Files.write(folder.resolve("a.toml"), text.getBytes(Charset.forName(charset)));
    Config config = Config.load(file).checked();
    assertThat(config.get(LinkKeys.SCHEME).name()).isEqualTo("stfbc");
    assertThat(config.get(LinkKeys.SAMPLE_RATE)).isEqualTo(4e6);
  }

  @Test
  void ignoresTheLocale() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Config config = Config.defaults().set("LINK.SAMPLE-RATE=2.5M", "channel.FADING=RICIAN");
      assertThat(Config.parse(config.toToml()).get(LinkKeys.SAMPLE_RATE)).isEqualTo(2.5e6);
    } finally {
      Locale.setDefault(before);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "[link];;sampel_rate = 1 | line 3: unknown key 'link.sampel_rate'; did you mean 'link.sample_rate'",
        "scheme = 'sf' | line 1: unknown key 'scheme'; did you mean 'link.scheme'",
        "[radio.relay_2];ppm = 1 | did you mean 'radio.relay2.ppm'",
        "[link];relays = 9 | line 2: link.relays = 9: use 0 to 8",
        "[link];relays = 1.5 | whole number",
        "[link];sample_rate = 2 Msps | straight quotes",
        "[link];relays = 2;Relays = 3 | set twice",
        "[link];scheme = 'stfbc';relays = 3 | stfbc takes 1 to 2 relays",
        "[link];sample_rate = '20M';max_skew = '1 s' | link.max_skew is at most 200 ms",
        "[[link]];relays = 2 | single brackets",
        "version = 2 | reads version 1"
      })
  void namesEachMistakeAndItsCure(String lines, String message) {
    assertThatThrownBy(() -> Config.parse(lines.replace(';', '\n')).checked())
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesWhatIsPastALimit() throws IOException {
    for (String text :
        List.of(
            "#".repeat(300_000),
            "a = " + "[".repeat(100_000),
            "a = " + "[\"]\", ".repeat(30_000),
            "a = [\"#\", " + "[".repeat(100_000),
            "a = [\"\\q" + "[".repeat(100_000),
            "a = {a" + ".a".repeat(100_000) + " = 1}",
            "a = " + "{a=".repeat(50_000),
            "a" + ".a".repeat(100_000) + " = 1",
            "\"=\"" + ".a".repeat(100_000) + " = 1",
            "source.send = '" + "x".repeat(5000) + "'",
            "channel.path_delays = [" + "1,".repeat(65) + "]")) {
      Path file = Files.writeString(folder.resolve("big.toml"), text);
      assertThatThrownBy(() -> Config.load(file)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void decimalPointsAndQuotedBracketsAreNotNesting() {
    Config config =
        Config.parse(
            "source.send = '%s'\nchannel.path_delays = [\n%s\n]"
                .formatted("[".repeat(20), "0.5, ".repeat(20)));
    assertThat(config.given().get("channel.path_delays").split(",", -1)).hasSize(20);
  }

  @Test
  void damagedFilesLoadOrAreRefusedButNeverCrash() throws IOException {
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = SAMPLE.getBytes(Charset.forName(trial % 4 == 0 ? "UTF-16" : "UTF-8"));
      for (int n = 0; n < 2; n++) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(trial % 2 == 0 ? 256 : 128);
      }
      try {
        Config.load(Files.write(folder.resolve("fuzz.toml"), bytes));
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(100, 199);
  }

  @Test
  void theNarrowestSettingWins() {
    Config config =
        Config.defaults()
            .set("radio.relay2.ppm=3", "radio.relays.ppm=2", "radio.ppm=1")
            .set("channel.source-relays.snr=10", "channel.source-relay2.snr=5");
    assertThat(NodeId.all(2).stream().map(node -> config.get(Radios.PPM, node)))
        .containsExactly(1.0, 2.0, 3.0, 1.0);
    assertThat(config.get(ChannelKeys.SNR, NodeId.SOURCE, NodeId.relay(1))).isEqualTo(10);
    assertThat(config.get(ChannelKeys.SNR, NodeId.SOURCE, NodeId.relay(2))).isEqualTo(5);
  }

  @Test
  void relativePathsStartAtTheFile() throws IOException {
    Path file = Files.writeString(folder.resolve("a.toml"), "source.send = 'data.bin'");
    assertThat(Config.load(file).get(TrafficKeys.SEND)).isEqualTo(folder.resolve("data.bin"));
  }

  @Test
  void theResolvedFileHoldsEverythingButSecrets() {
    Config config =
        Config.defaults()
            .set("radio.relay2.ppm=-3.5", "channel.path_delays=[0, 2]", "source.send=a \"b\"\\c")
            .set("link.seed=9007199254740993", "emulator.token=hush");
    String toml = config.toToml();
    assertThat(toml).doesNotContain("hush").contains("sample_rate = \"2 Msps\"");
    assertThat(Config.parse(toml).given())
        .containsEntry("radio.relay2.ppm", "-3.5")
        .containsEntry("link.seed", "9007199254740993");
    assertThat(Config.parse(toml).toToml()).isEqualTo(toml);
  }

  @Test
  void onlySomeKeysChangeInMidRun() {
    Config config = Config.defaults().setWhileRunning("link.scheme=stfbc", "relay.enabled=off");
    assertThat(config.get(RelayKeys.ENABLED, NodeId.relay(1))).isFalse();
    assertThatThrownBy(() -> config.setWhileRunning("link.relays=1"))
        .hasMessageContaining("restart");
  }

  @Test
  void everyShippedConfigurationLoads() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("../../hardware-configs"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(Config.load(file).checked().given()).isNotEmpty());
    }
  }
}
