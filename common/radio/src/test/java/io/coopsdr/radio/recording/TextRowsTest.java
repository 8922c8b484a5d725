package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextRowsTest {
  /** Enough for a line to come in several pieces. */
  private static final int REPEATS = 700;

  @TempDir Path folder;

  private static String line(String unit, String separator, int repeats) {
    return String.join(separator, Collections.nCopies(repeats, unit));
  }

  private Path save(String text) throws IOException {
    return Files.writeString(folder.resolve("packet.infile"), text);
  }

  private static void assertRead(Loaded loaded, int repeats) {
    assertThat(loaded.values())
        .isEqualTo(
            Collections.nCopies(repeats, List.of(0.5f, -0.25f, 1f, 0f)).stream()
                .flatMap(List::stream)
                .toList());
    assertThat(loaded.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      value = {
        "`` @ 0.5, -0.25, 1, 0 @ `, ` @ ``",
        "`Capture 7, 2 MS/s\r\n` @ 5e-1 -.25 1. 0 @ ` ` @ `\r\n\r\n`",
        "`` @ 0,5;-0,25;1;0 @ ; @ ;",
        "`` @ 0,5, -0,25, 1, 0 @ `, ` @ ``",
        "`` @ \"0,5\",\"-0,25\",1,0 @ , @ ``",
        "`` @ 0.5,-0.25 1,0 @ ` ` @ ``",
        "[ @ [0.5, -0.25], [1, 0] @ `, ` @ ]",
        "`float iq2[2800] = {` @ 0.5,-0.25,1,0 @ , @ };",
        "`x = np.array([` @ 0.5 -0.25j, 1.  +0.j @ `, ` @ ], dtype=complex64)",
        "[ @ (0.5-0.25j), (1+0j) @ `, ` @ ]",
        "`` @ 0.5 - 0.25i\t1 @ `\t` @ ``",
        "`# name: x\n ` @ (0.5,-0.25) (1,0) @ ` ` @ ``"
      })
  void allValuesOnOneLine(String before, String unit, String separator, String after)
      throws IOException {
    for (int repeats : new int[] {40, REPEATS}) {
      assertRead(Loaded.from(save(before + line(unit, separator, repeats) + after)), repeats);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-32LE", "UTF-32BE", "windows-1252", "UTF-8"})
  void anyEncodingUnderAnyName(String charset) throws IOException {
    byte[] text =
        ("Me\u00dfung\n" + line("0.5,-0.25,1,0", ",", 40)).getBytes(Charset.forName(charset));
    for (String name : List.of("a.dat", "a.cf32")) {
      assertRead(Loaded.from(Files.write(folder.resolve(name), text)), 40);
    }
  }

  @Test
  void aLineOfIAndALineOfQ() throws IOException {
    String i = line("0.5,1", ",", REPEATS) + "\n";
    String q = line("-0.25,0", ",", REPEATS) + "\n";
    String index =
        IntStream.range(0, 2 * REPEATS)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(",", ",", "\n"));
    for (String text : List.of(i + q, "Q," + q + "I," + i, index + i + q)) {
      assertRead(Loaded.from(save(text)), REPEATS);
    }
    Path three = save(q + q + i);
    assertThatThrownBy(() -> Loaded.from(three)).hasMessageContaining("--columns");
    assertRead(
        Loaded.from(three, new ReadOptions(null, null, null, List.of(3, 1), false)), REPEATS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {"; @ not separated like", "n/a; @ is not a number", "...; @ is not a number"})
  void aMissingValueIsNamed(String damage, String fault) {
    String half = line("1;-2", ";", 40);
    assertThatThrownBy(() -> Loaded.from(save(half + ";" + damage + half)))
        .hasMessageContainingAll("value 81 of line 1", fault);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "n/a", "#N/A", "(5)"})
  void aDamagedFirstValueIsNoLabel(String first) {
    assertThatThrownBy(() -> Loaded.from(save(first + ";" + line("1;-2", ";", 40))))
        .hasMessageContaining("value 1 of line 1");
  }

  @Test
  void spacesMayGroupThousands() throws IOException {
    assertThat(Loaded.from(save(line("-1 903;495", ";", 40))).values())
        .hasSize(80)
        .containsOnly(-1903f, 495f);
  }

  @Test
  void whatCanBeReadTwoWaysIsRefused() {
    assertThatThrownBy(() -> Loaded.from(save(line("\"-1,903\",495", ",", 40))))
        .hasMessageContaining("thousands separators");
    assertThatThrownBy(() -> Loaded.from(save(line("127,128", " ", 40))))
        .hasMessageContaining("decimal comma");
    assertThatThrownBy(() -> Loaded.from(save(line("-1,903;495", ";", 40))))
        .hasMessageContaining("thousands separators");
  }

  @Test
  void anOddValueIsDroppedWithAWarning() throws IOException {
    Loaded loaded = Loaded.from(save(line("3", " ", 81)));
    assertThat(loaded.indexes()).hasSize(40);
    assertThat(loaded.warnings()).singleElement().asString().contains("odd");
  }
}
