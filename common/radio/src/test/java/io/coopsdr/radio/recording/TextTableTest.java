package io.coopsdr.radio.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
  @TempDir Path folder;

  private Path save(String text) throws IOException {
    return Files.writeString(folder.resolve("a.csv"), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5 -0.25\n1 0\n",
        "0.5,-0.25\r\n1,0",
        " 0.5,  -.25\r1., 0\r\r",
        "\uFEFF\"I\",\"Q\"\n\"0.5\",\"\u22120.25\"\n\n,\n\"1\",\"0\"\n",
        "sep=;\nCapture 7;;\nI;Q;\n0,5;-0,25;\n1;0;\n",
        "0,5\t-0,25\n1\t0\n",
        "0,5 -0,25\n1,0 0,0\n",
        "\"0,5\",\"-0,25\"\n1,0\n",
        "Q,I\n-0.25,0.5\n0,1\n",
        ",real,imag,note\n0,0.5,-0.25,first\n1,1,0,\n",
        "\"re\" \"im\"\n\"1\" 0.5 -0.25\n\"2\" 1 0\n",
        "Time (s)\tI (V)\tQ (V)\n0\t5e-1\t-2.5E-01\n1e-6\t+1\t0\n",
        "# imag real\n-0.25 0.5\n% note 3 4\n0 1\n",
        "Sample rate,2000000\nI,Q\n0.5,-0.25\nI,Q\n1,0\n",
        "   0   0.5  -0.25\n   1   1.0   0.0\n",
        " (5.0e-01-2.5e-01j)\n (1.0e+00+0.0e+00j)\n",
        "(0.5,-0.25)\n(1,0)\n",
        "[[0.5, -0.25],\n [1, 0]]\n",
        "[[ 0.5  -0.25]\n [ 1.    0.  ]]\n",
        "(0.5+-0.25j)\n(1+0j)\n",
        "0.5 - 0.25i\n1\n"
      })
  void tablesAsPeopleSaveThem(String text) throws IOException {
    Loaded loaded = Loaded.from(save(text));
    assertThat(loaded.values()).containsExactly(0.5f, -0.25f, 1f, 0f);
    assertThat(loaded.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "windows-1252"})
  void encodings(String charset) throws IOException {
    Path file =
        Files.write(
            folder.resolve("a.txt"),
            "t (\u00b5s),I,Q\n0,0.5,-0.25\n".getBytes(Charset.forName(charset)));
    assertThat(Loaded.from(file).values()).containsExactly(0.5f, -0.25f);
  }

  @Test
  void textIsRecognisedWhateverItsName() throws IOException {
    assertThat(Loaded.from(Files.writeString(folder.resolve("a.dat"), "3 -4\nnan inf\n")).values())
        .containsExactly(3f, -4f, Float.NaN, Float.POSITIVE_INFINITY);
  }

  @Test
  void utf16IsRecognisedByItsMark() throws IOException {
    Path file =
        Files.writeString(folder.resolve("a.dat"), "3 -4\r\n", Charset.forName("x-UTF-16LE-BOM"));
    assertThat(Loaded.from(file).values()).containsExactly(3f, -4f);
  }

  @Test
  void aNameMayGiveItsNumbersWithExponents() throws IOException {
    RecordingInfo info =
        Loaded.from(Files.writeString(folder.resolve("a.2.4e6sps_915e6Hz.csv"), "3,4\n")).info();
    assertThat(info.sampleRateHz()).isEqualTo(2.4e6);
    assertThat(info.centreHz()).isEqualTo(915e6);
  }

  @Test
  void oneOfSeveralComplexColumnsHasToBeChosen() throws IOException {
    Path file = save("1+2j,3+4j\n5+6j,7+8j\n");
    assertThatThrownBy(() -> Loaded.from(file)).hasMessageContaining("--columns");
    assertThat(Loaded.from(file, new ReadOptions(null, null, null, List.of(2), false)).values())
        .containsExactly(3f, 4f, 7f, 8f);
  }

  @Test
  void unnamedExtraColumnsHaveToBeChosen() throws IOException {
    Path file = save("5,1,2\n4,3,4\n");
    assertThatThrownBy(() -> Loaded.from(file)).hasMessageContaining("--columns");
    assertThat(Loaded.from(file, new ReadOptions(null, null, null, List.of(3, 2), false)).values())
        .containsExactly(2f, 1f, 4f, 3f);
  }

  @Test
  void thousandsSeparatorsAreNeverMisread() throws IOException {
    assertThat(Loaded.from(save("I;Q\n-1 903;495\n")).values()).containsExactly(-1903f, 495f);
    assertThat(Loaded.from(save("100 200\n300 400\n")).values())
        .containsExactly(100f, 200f, 300f, 400f);
    assertThatThrownBy(() -> Loaded.from(save("I;Q\n-1.903;495\n")))
        .hasMessageContaining("thousands separators");
  }

  @Test
  void oneColumnIsRealValued() {
    assertThatThrownBy(() -> Loaded.from(save("0.5\n0.25\n"))).hasMessageContaining("real-valued");
  }

  @Test
  void oneColumnIsPairedOnRequest() throws IOException {
    ReadOptions inTurn = new ReadOptions(null, null, null, List.of(1, 2), false);
    assertThat(Loaded.from(save("iq\n1\n-2\n3\n4\n"), inTurn).values())
        .containsExactly(1f, -2f, 3f, 4f);
  }

  @Test
  void aBadLineIsNamedUnlessItEndsTheTable() throws IOException {
    assertThatThrownBy(() -> Loaded.from(save("1,2\n3,x\n5,6\n7,8\n")))
        .hasMessageContaining("line 2 ('3,x')");
    assertThatThrownBy(() -> Loaded.from(save("I,Q\nn/a,2\n3,4\n5,6\n")))
        .hasMessageContaining("line 2");
    Loaded cut = Loaded.from(save("1,2\n3,4\n5,-"));
    assertThat(cut.values()).containsExactly(1f, 2f, 3f, 4f);
    assertThat(cut.warnings()).singleElement().asString().contains("truncated: line 3");
  }

  @Test
  void noDamagedSampleIsSkippedInSilence() throws IOException {
    assertThatThrownBy(() -> Loaded.from(save("1,2\n#DIV/0!,4\n5,6\n7,8\n")))
        .hasMessageContaining("line 2");
    assertThat(Loaded.from(save("n/a,2\n3,4\n5,6\n")).warnings())
        .singleElement()
        .asString()
        .contains("line 1");
  }

  @Test
  void anEndlessLineIsRefused() {
    assertThatThrownBy(() -> Loaded.from(save("1,2\n" + "x".repeat(10_000))))
        .hasMessageContaining("over 4096 characters");
  }
}
