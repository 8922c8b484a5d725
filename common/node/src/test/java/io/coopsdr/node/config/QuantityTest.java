package io.coopsdr.node.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuantityTest {
  @ParameterizedTest
  @CsvSource({
    "HERTZ, 2e6, 2e6",
    "HERTZ, 2M, 2e6",
    "HERTZ, 2 Msps, 2e6",
    "HERTZ, 2 MS/s, 2e6",
    "HERTZ, 2_000_000, 2e6",
    "HERTZ, 915 mhz, 915e6",
    "HERTZ, 2.4\u00a0GHz, 2.4e9",
    "SECONDS, 100 ms, 0.1",
    "SECONDS, 250\u00b5s, 250e-6",
    "SECONDS, .5, 0.5",
    "BYTES, 4 KiB, 4096",
    "DECIBELS, \u22123 dB, -3",
    "PPM, +100ppm, 100"
  })
  void readsWhatPeopleType(Quantity quantity, String text, double value) {
    assertThat(quantity.parse(text)).isEqualTo(value);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "fast", "2,5 MHz", "2 000", "NaN", "Infinity", "1e999", "2 ms/", "3 dB"})
  void refusesTheRestWithAnExample(String text) {
    assertThatThrownBy(() -> Quantity.HERTZ.parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("915 MHz");
  }

  @Test
  void readsBackWhatItWrites() {
    Random random = new Random(1);
    for (Quantity quantity : Quantity.values()) {
      for (int n = 0; n < 100; n++) {
        double value = random.nextGaussian() * Math.pow(10, random.nextInt(18) - 7);
        assertThat(quantity.parse(quantity.format(value))).isEqualTo(value);
      }
    }
  }
}
