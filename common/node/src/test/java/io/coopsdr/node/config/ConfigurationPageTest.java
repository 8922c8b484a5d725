package io.coopsdr.node.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The manual names every table, and {@code config --keys} describes every key. */
class ConfigurationPageTest {
  private static final Path PAGE = Path.of("../../docs/configuration.md");

  @Test
  void thePageNamesEveryTable() throws IOException {
    assertThat(Files.readString(PAGE))
        .contains(Sections.ALL.stream().map(section -> "`[" + section.name() + "]`").toList());
  }

  @Test
  void theReferenceDescribesEveryKey() {
    String reference = Config.describeKeys("").replaceAll("\\s+", " ");
    for (Key<?> key : Config.keys()) {
      assertThat(reference).contains(" " + key.name(), "(" + key.allowed(), key.description());
    }
    assertThat(reference)
        .contains("link.relays = 2 (0 to 8)")
        .contains("link.key, unset (text)")
        .contains("radio.ppm = 0 ppm (-200 ppm to 200 ppm; per node)")
        .contains("channel.snr = 25 dB (-40 dB to 80 dB; per link)");
  }

  @Test
  void aWordNarrowsTheReference() {
    assertThat(Config.describeKeys("Max-Skew")).contains("link.max_skew").doesNotContain("[radio]");
    assertThat(Config.describeKeys("phase noise")).contains("node.linewidth");
    assertThatThrownBy(() -> Config.describeKeys("zebra"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("zebra");
  }
}
