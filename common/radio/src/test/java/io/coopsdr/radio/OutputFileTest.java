package io.coopsdr.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path folder;

  @Test
  void anOldFileStaysUntilTheNewOneIsWhole() throws IOException {
    Path target = Files.writeString(folder.resolve("out"), "old");
    try (OutputFile file = OutputFile.create(target, true)) {
      file.stream().write(new byte[100_000]);
    }
    assertThat(target).hasContent("old");
    OutputFile.writeText(target, true, "new");
    assertThat(target).hasContent("new");
    assertThat(folder.toFile().list()).containsExactly("out");
  }

  @Test
  void refusesNamesThatItMustNotOrCannotWrite() throws IOException {
    Path taken = Files.createFile(folder.resolve("taken"));
    assertThatThrownBy(() -> OutputFile.check(taken, false)).hasMessageContaining("--force");
    assertThatThrownBy(() -> OutputFile.check(folder, true)).hasMessageContaining("name a file");
    assertThatThrownBy(() -> OutputFile.check(folder.resolve("no/such"), true))
        .hasMessageContaining("does not exist");
  }
}
