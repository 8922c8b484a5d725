package io.coopsdr.radio.recording;

import static io.coopsdr.radio.recording.ArrayFiles.complex;
import static io.coopsdr.radio.recording.ArrayFiles.npy;
import static io.coopsdr.radio.recording.ArrayFiles.npz;
import static io.coopsdr.radio.recording.ArrayFiles.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatlabType;

class ArrayFilesTest {
  private static final List<Float> SAMPLES = List.of(0.5f, -0.25f, 0f, 0.125f, -1f, 0.75f);
  private static final double[] IN_TURN = {0.5, -0.25, 0, 0.125, -1, 0.75};

  @TempDir Path folder;

  private Path save(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private Path mat(Map<String, Array> variables) throws IOException {
    return save("a.mat", ArrayFiles.mat(ByteOrder.LITTLE_ENDIAN, 1, variables));
  }

  private static ReadOptions member(String name) {
    return new ReadOptions(null, null, name, List.of(), false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'<i1' | false | 3, 2 | 40e000108060",
        "'<i1' | true | 2, 3 | 40e000108060",
        "'<i1' | false | 2, 3 | 400080e01060",
        "'<i1' | true | 3, 2 | 400080e01060",
        "'>i2' | false | 1, 2, 3 | 400000008000e00010006000",
        "[('re', '<i1'), ('im', '<i1')] | false | 3, | 40e000108060"
      })
  void numpyArraysOfEveryShape(String type, boolean fortran, String shape, String hex)
      throws IOException {
    byte[] array = npy(type, fortran, shape, hex);
    assertThat(Loaded.from(save("a.npy", array)).values()).isEqualTo(SAMPLES);
    assertThat(Loaded.from(save("a.npz", npz(Map.of("arr_0", array)))).values()).isEqualTo(SAMPLES);
  }

  @Test
  void anNpzGivesItsRateAndPassesOverWhatIsNotNumbers() throws IOException {
    Loaded loaded =
        Loaded.from(
            save(
                "renamed.bin",
                npz(
                    Map.of(
                        "Q", npy("'|i1'", false, "3,", "e01060"),
                        "I", npy("'|i1'", false, "3,", "400080"),
                        "sample_rate", npy("'<i8'", false, "", "80841e0000000000"),
                        "notes", npy("'|O'", false, "1,", "8004")))));
    assertThat(loaded.values()).isEqualTo(SAMPLES);
    assertThat(loaded.info().sampleRateHz()).isEqualTo(2e6);
  }

  @Test
  void aRealVectorIsPairedOnlyOnRequest() throws IOException {
    Path file = save("a.npy", npy("'|i1'", false, "6,", "40e000108060"));
    assertThatThrownBy(() -> Loaded.from(file))
        .hasMessageContainingAll("real-valued", "--columns 1,2");
    assertThat(Loaded.from(file, new ReadOptions(null, null, null, List.of(1, 2), false)).values())
        .isEqualTo(SAMPLES);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 6})
  void aMatlabVectorWithItsRateAmongOtherVariables(int deflateLevel) throws IOException {
    Map<String, Array> variables =
        Map.of(
            "Fs", Mat5.newScalar(2.5e6),
            "centerFrequency", Mat5.newScalar(915e6),
            "note", Mat5.newString("bench"),
            "rx", complex(1, IN_TURN),
            "t", real(MatlabType.Double, 1, 0, 1, 2));
    Loaded loaded =
        Loaded.from(
            save("a.mat", ArrayFiles.mat(ByteOrder.LITTLE_ENDIAN, deflateLevel, variables)));
    assertThat(loaded.values()).isEqualTo(SAMPLES);
    assertThat(loaded.info().sampleRateHz()).isEqualTo(2.5e6);
    assertThat(loaded.info().centreHz()).isEqualTo(915e6);
    assertThat(loaded.warnings()).isEmpty();
  }

  @Test
  void matlabMatricesPairsStructsAndCells() throws IOException {
    Array i = real(MatlabType.Single, 1, 0.5, 0, -1);
    Array q = real(MatlabType.Double, 3, -0.25, 0.125, 0.75);
    for (Map<String, Array> variables :
        List.<Map<String, Array>>of(
            Map.of("x", real(MatlabType.Double, 2, IN_TURN)),
            Map.of("x", real(MatlabType.Int16, 3, 16384, 0, -32768, -8192, 4096, 24576)),
            Map.of("rx_i", i, "rx_q", q),
            Map.of("c", Mat5.newCell(1, 2).set(1, complex(3, IN_TURN))),
            Map.of(
                "s",
                Mat5.newStruct()
                    .set("name", Mat5.newString("a"))
                    .set("iq", complex(3, IN_TURN))))) {
      assertThat(Loaded.from(mat(variables)).values()).as("%s", variables).isEqualTo(SAMPLES);
    }
    assertThat(Loaded.from(mat(Map.of("a", q, "b", i)), member("b,a")).values()).isEqualTo(SAMPLES);
  }

  /** MATLAB stores a double's whole numbers in the narrowest type, for each part by itself. */
  @Test
  void narrowedValuesInABigEndianFileKeepTheirSize() throws IOException {
    String matrix =
        "0000000e00000038"
            + "00000006000000080000080600000000"
            + "00000005000000080000000100000002"
            + "0001000178000000"
            + "00020002c8010000"
            + "00040003fed40002";
    String file =
        "MATLAB 5.0 MAT-file%105s\1\0MI".formatted("")
            + new String(HexFormat.of().parseHex(matrix), StandardCharsets.ISO_8859_1);
    assertThat(Loaded.from(save("a.mat", file.getBytes(StandardCharsets.ISO_8859_1))).values())
        .containsExactly(200f, -300f, 1f, 2f);
  }

  @Test
  void oneOfSeveralArraysOrChannelsHasToBeChosen() throws IOException {
    Path two = mat(Map.of("rx", complex(1, IN_TURN), "tx", complex(1, 1, 2, 3, 4)));
    assertThatThrownBy(() -> Loaded.from(two))
        .hasMessageContainingAll("--member", "rx (complex, 3), tx (complex, 2)");
    assertThat(Loaded.from(two, member("rx")).values()).isEqualTo(SAMPLES);

    Path matrix = mat(Map.of("rx", complex(3, 9, 9, 9, 9, 9, 9, 0.5, -0.25, 0, 0.125, -1, 0.75)));
    assertThatThrownBy(() -> Loaded.from(matrix)).hasMessageContaining("--channel");
    assertThat(Loaded.from(matrix, new ReadOptions(null, 2, null, List.of(), false)).values())
        .isEqualTo(SAMPLES);
  }

  @Test
  void aChannelsTapsDoNotCompeteWithTheSamples() throws IOException {
    Path file = mat(Map.of("h", complex(1, IN_TURN), "y", complex(1, new double[2000])));
    assertThat(Loaded.from(file).indexes()).hasSize(1000);
  }

  @Test
  void aCutFileIsReadAsFarAsItGoes() throws IOException {
    byte[] whole = ArrayFiles.mat(ByteOrder.LITTLE_ENDIAN, 0, Map.of("x", complex(1, IN_TURN)));
    Loaded loaded = Loaded.from(save("a.mat", Arrays.copyOf(whole, whole.length - 8)));
    assertThat(loaded.values()).isEqualTo(SAMPLES.subList(0, 4));
    assertThat(loaded.warnings()).singleElement().asString().contains("2 of its 3 samples");
  }

  @Test
  void octavesTextUnderTheSameExtensionIsRead() throws IOException {
    String text =
        "# name: x\n# type: complex matrix\n# rows: 3\n (0.5,-0.25)\n (0,0.125)\n (-1,0.75)\n\n";
    assertThat(Loaded.from(Files.writeString(folder.resolve("a.mat"), text)).values())
        .isEqualTo(SAMPLES);
  }
}
