package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatGuessTest {
  private static final int VALUES = 2048;

  @TempDir Path folder;

  private Path save(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static byte[] shorts(int silentBytes, double zero, double level) {
    Random random = new Random(1);
    ByteBuffer bytes = ByteBuffer.allocate(silentBytes + 2 * VALUES).order(ByteOrder.LITTLE_ENDIAN);
    for (bytes.position(silentBytes); bytes.hasRemaining(); ) {
      bytes.putShort((short) Math.round(zero + level * random.nextGaussian()));
    }
    return bytes.array();
  }

  /** Values near 16384 make floats near 2, and small positive ones make no NaN. */
  @ParameterizedTest
  @CsvSource({
    "2048, 400, ci16_le",
    "2048, 3, ci16_le",
    "8192, 1500, ci16_le",
    "16000, 20, ci16_le",
    "16384, 2000, ci16_le",
    "-16384, 500, ci16_le",
    "32768, 20, cu16_le",
    "32768, 6000, cu16_le",
    "49152, 500, ci16_le"
  })
  void offset16BitValuesAreNotTakenForFloats(double zero, double level, String type) {
    assertThatThrownBy(() -> Loaded.from(save("capture.bin", shorts(0, zero, level))))
        .hasMessageEndingWith("--format " + type);
  }

  @Test
  void aLongSilenceIsLookedPast() {
    assertThatThrownBy(() -> Loaded.from(save("capture.bin", shorts(600_000, 0, 300))))
        .hasMessageEndingWith("--format ci16_le");
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 500", "128, 4", "2048, 100"})
  void integersThatWereSavedAsFloatsAreFloats(double zero, double level) throws IOException {
    Random random = new Random(1);
    ByteBuffer bytes = ByteBuffer.allocate(4 * VALUES).order(ByteOrder.LITTLE_ENDIAN);
    while (bytes.hasRemaining()) {
      bytes.putFloat((float) Math.rint(zero + level * random.nextGaussian()));
    }
    assertThat(Loaded.from(save("capture.bin", bytes.array())).indexes()).hasSize(VALUES / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "a.bin, '', fit none",
    "a.wav, '', check what wrote it",
    "a.mat, '', -v7",
    "a.bin, 1f8b0800, compressed",
    "a.bin, 894844460d0a1a0a, HDF5",
    "a.bin, d4c3b2a102000400, packet capture"
  })
  void noTypeIsAdvisedForBytesThatAreNoSamples(String name, String start, String reason) {
    byte[] bytes = new byte[4 * VALUES];
    new Random(1).nextBytes(bytes);
    ByteBuffer.wrap(bytes).put(HexFormat.of().parseHex(start));
    assertThatThrownBy(() -> Loaded.from(save(name, bytes)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining("--format");
  }

  @Test
  void proseIsNoRecording() {
    byte[] prose =
        "The quick brown fox jumps over the lazy dog.\n"
            .repeat(40)
            .getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> Loaded.from(save("README", prose)))
        .hasMessageContaining("no row of numbers")
        .hasMessageNotContaining("--format");
  }

  @Test
  void samplesUnderTheNameOfTextAreGivenTheirType() {
    assertThatThrownBy(() -> Loaded.from(save("a.txt", shorts(0, 0, 300))))
        .hasMessageEndingWith("--format ci16_le");
  }
}
