package io.coopsdr.node.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The manual's tables of keys are made from the declarations, and must be up to date. */
class ConfigurationPageTest {
  private static final Path PAGE = Path.of("../../docs/configuration.md");
  private static final String HEADING = "## Keys\n";

  @Test
  void listsEveryKey() throws IOException {
    String page = Files.readString(PAGE);
    String expected = page.substring(0, page.indexOf(HEADING)) + HEADING + tables();
    if (System.getenv("COOPSDR_UPDATE_DOCS") != null) {
      Files.writeString(PAGE, expected);
    }
    assertThat(Files.readAllLines(PAGE))
        .as("docs/configuration.md; run this test with COOPSDR_UPDATE_DOCS=true to renew it")
        .containsExactlyElementsOf(expected.lines().toList());
  }

  private static String tables() {
    StringBuilder out = new StringBuilder();
    for (Section section : Sections.ALL) {
      out.append("\n### `[%s]`: %s\n\n".formatted(section.name(), section.title()));
      out.append("| Key | Default | Values | Meaning |\n|---|---|---|---|\n");
      for (Key<?> key : section.keys()) {
        String scope =
            switch (key.scope()) {
              case SHARED -> "";
              case NODE -> " (N)";
              case LINK -> " (L)";
            };
        out.append(
            "| `%s`%s | %s | %s | %s |\n"
                .formatted(
                    key.name(),
                    scope,
                    key.defaultText().isEmpty() ? "unset" : "`" + key.defaultText() + "`",
                    key.allowed(),
                    key.description().replace("|", "\\|")));
      }
    }
    return out.toString();
  }
}
