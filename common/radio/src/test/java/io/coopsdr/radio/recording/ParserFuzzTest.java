package io.coopsdr.radio.recording;

import static io.coopsdr.radio.recording.Wavs.chunk;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.BadInputException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Struct;

/** Seeded damage to good files: each is read or refused, and nothing else happens. */
class ParserFuzzTest {
  private static final int ROUNDS = Integer.getInteger("coopsdr.fuzz.rounds", 400);
  private static final Pattern VALUE = Pattern.compile("\"[^\"]*\"|[\\d.]+|true");
  private static final List<String> ODD_VALUES =
      List.of(
          "-1",
          "0",
          "0.5",
          "1e99",
          "1e999999999",
          "9223372036854775807",
          "281474976710656",
          "null",
          "true",
          "[]",
          "{}",
          "\"\"",
          "\"..\"",
          "\"\\u0000\"",
          "\"core:header_bytes\"",
          "\"core:offset\"",
          "\"core:trailing_bytes\"",
          "\"core:num_channels\"",
          "\"core:dataset\"");

  @TempDir Path folder;

  @Test
  void wav() throws IOException {
    byte[] data = chunk("data", "004000e0".repeat(4));
    byte[] sizes = chunk("ds64", "10".repeat(28));
    byte[] centre = chunk("auxi", "e807".repeat(20));
    fuzz(
        Files.write(
            folder.resolve("a.wav"),
            Wavs.file("RF64", sizes, Wavs.format(1, 2, 16), centre, data, centre, data)),
        false);
  }

  @Test
  void sigmfMetadata() throws IOException {
    SigmfTest.writeExample(folder.resolve("a.sigmf-meta"));
    fuzz(folder.resolve("a.sigmf-meta"), true);
  }

  @Test
  void sigmfArchive() throws IOException {
    SigmfTest.writeExample(folder.resolve("a.sigmf"));
    fuzz(folder.resolve("a.sigmf"), false);
  }

  @Test
  void table() throws IOException {
    fuzz(
        Files.writeString(
            folder.resolve("a.csv"), "Title\nn;\"I\";Q\n0;1,5;2e3\n1;-3;4\n2;(1+2j);nan\n"),
        true);
  }

  @Test
  void rows() throws IOException {
    String text =
        "Title\nI: " + "1.5, -2e1, ".repeat(17) + "\nQ: [" + "\"3\"; 4; ".repeat(17) + "]\n";
    fuzz(Files.writeString(folder.resolve("a.csv"), text), true);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void matlab(int deflateLevel) throws IOException {
    Struct struct =
        Mat5.newStruct()
            .set("c", Mat5.newCell(1, 1).set(0, Mat5.newString("a")))
            .set("fs", Mat5.newScalar(2e6))
            .set("iq", ArrayFiles.complex(1, 1, 2, 3, 4, 5, 6));
    byte[] bytes = ArrayFiles.mat(ByteOrder.LITTLE_ENDIAN, deflateLevel, Map.of("s", struct));
    fuzz(Files.write(folder.resolve("a.mat"), bytes), false);
  }

  @Test
  void numpy() throws IOException {
    byte[] array = ArrayFiles.npy("'<i2'", false, "2, 8", "3100".repeat(16));
    fuzz(Files.write(folder.resolve("a.npy"), array), true);
    fuzz(Files.write(folder.resolve("a.npz"), ArrayFiles.npz(Map.of("x", array))), false);
  }

  @Test
  void sdrangel() throws IOException {
    byte[] bytes = RecorderHeadersTest.sdrIq(24, 1, "000040000000e0ff");
    fuzz(Files.write(folder.resolve("a.sdriq"), bytes), false);
  }

  @Test
  void gnuRadio() throws IOException {
    fuzz(Files.write(folder.resolve("a.dat"), RecorderHeadersTest.gnuRadioExample()), false);
  }

  private static void fuzz(Path file, boolean isText) throws IOException {
    byte[] good = Files.readAllBytes(file);
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes = good;
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        bytes =
            isText && random.nextInt(4) > 0 ? replaceValue(bytes, random) : damage(bytes, random);
      }
      Files.delete(file); // Some file systems wait for the disk when a file is rewritten in place.
      Files.write(file, bytes);
      try {
        Loaded loaded = Loaded.from(file);
        assertThat(loaded.values().size()).as("round %d", round).isLessThanOrEqualTo(good.length);
        assertThat(loaded.indexes()).as("round %d", round).isSorted().allMatch(index -> index >= 0);
      } catch (BadInputException e) {
        assertThat(e).as("round %d", round).hasMessageStartingWith(file.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(ROUNDS / 20, ROUNDS - ROUNDS / 20);
  }

  private static byte[] damage(byte[] good, Random random) {
    int at = random.nextInt(good.length);
    byte[] bytes = random.nextInt(5) == 0 ? Arrays.copyOf(good, at + 1) : good.clone();
    int value = random.nextBoolean() ? random.nextInt() : -random.nextInt(2);
    Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(4)), (byte) value);
    return bytes;
  }

  private static byte[] replaceValue(byte[] good, Random random) {
    StringBuilder text = new StringBuilder(new String(good, StandardCharsets.ISO_8859_1));
    List<MatchResult> values = VALUE.matcher(text).results().toList();
    if (!values.isEmpty()) {
      MatchResult value = values.get(random.nextInt(values.size()));
      text.replace(value.start(), value.end(), ODD_VALUES.get(random.nextInt(ODD_VALUES.size())));
    }
    return text.toString().getBytes(StandardCharsets.ISO_8859_1);
  }
}
