package io.coopsdr.node.config;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class SecretsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[link]\nkey = 4711zebra",
        "[link]\nkey = 'horse' 4711",
        "[link]\nkey 4711",
        "link.key = 47114711471147114711471147114711",
        "link = { relays = 2, key = 4711-13-45 }",
        "[link]\nkye = '4711'",
        "[source]\nkey = '4711'"
      })
  void aMistakeInAFileDoesNotQuoteTheKey(String toml) {
    assertThatThrownBy(() -> Config.parse(toml))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("line")
        .hasMessageNotContaining("4711");
  }

  @ParameterizedTest
  @ValueSource(strings = {"link.key:4711", "link.key 4711", "Link.Key:4711==", "key=4711"})
  void aMistakeInAnAssignmentDoesNotQuoteTheKey(String assignment) {
    assertThatThrownBy(() -> Config.defaults().set(assignment))
        .hasMessageContaining("link.key")
        .hasMessageNotContaining("4711");
  }

  @Test
  void aKeyFileGivesTheSameKeyHoweverItWasSaved() throws IOException {
    for (byte[] saved :
        List.of(
            "zebra4711".getBytes(UTF_8),
            "\ufeffzebra4711 \r\n\r\n".getBytes(UTF_8),
            "zebra\n4711\n".getBytes(UTF_8),
            "\ufeff\"zebra4711\"\r\n".getBytes(UTF_16LE))) {
      Config config = withKeyFile(saved);
      assertThat(config.get(LinkKeys.KEY)).isEqualTo("zebra4711");
      assertThat(config.toToml()).doesNotContain("zebra");
    }
    assertThatThrownBy(() -> withKeyFile(new byte[] {'\n'})).hasMessageContaining("holds no key");
  }

  private Config withKeyFile(byte[] content) throws IOException {
    Path file = Files.write(folder.resolve("key"), content);
    return CommandLine.populateCommand(new ConfigOptions(), "--key-file", file.toString()).load();
  }
}
