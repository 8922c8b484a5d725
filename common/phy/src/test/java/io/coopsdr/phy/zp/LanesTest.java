package io.coopsdr.phy.zp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.coopsdr.phy.dsp.GaussianNoise;
import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.phy.zp.Lanes.Term;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LanesTest {
  @ParameterizedTest
  @EnumSource(Term.class)
  void kernelsMatchTheirPlainTwins(Term term) {
    IqBuffer a = noise(1, 20);
    IqBuffer b = noise(2, 20);
    IqBuffer actual = noise(3, 20);
    IqBuffer expected = noise(3, 20);
    Lanes.dot(term, a, 1, 2, b, 15, -1, 7, actual, 0);
    Lanes.products(term, a, 4, b, 3, 7, actual, 2);
    Lanes.scale(a, 5, b.i(), 6, actual, 1);
    for (int n = 0; n < 7; n++) {
      Lanes.plainProduct(term, a, 1 + 2 * n, b, 15 - n, expected, 0);
      Lanes.plainProduct(term, a, 4, b, 3 + n, expected, 2 + n);
    }
    Lanes.plainScale(a, 5, b.i(), 6, expected, 1);
    assertThat(actual.i()).containsExactly(expected.i(), within(1e-5f));
    assertThat(actual.q()).containsExactly(expected.q(), within(1e-5f));
  }

  @ParameterizedTest
  @EnumSource(Term.class)
  void twoDotsAreTwoOutputsOfOneFilter(Term term) {
    IqBuffer a = noise(1, 20), b = noise(2, 20), actual = noise(3, 4), expected = noise(3, 4);
    Lanes.twoDots(term, a, 1, 2, b, 15, -1, 7, actual, 3, 0);
    for (int n = 0; n < 7; n++) {
      Lanes.plainProduct(term, a, 1 + 2 * n, b, 15 - n, expected, 3);
      Lanes.plainProduct(term, a, 1 + 2 * n, b, 14 - n, expected, 0);
    }
    assertThat(actual.i()).containsExactly(expected.i(), within(1e-5f));
    assertThat(actual.q()).containsExactly(expected.q(), within(1e-5f));
  }

  @Test
  void theFilterAndThePivotsMatchTheirPlainTwins() {
    IqBuffer a = noise(1, 20), taps = noise(2, 2), actual = noise(3, 8), expected = noise(3, 8);
    a.i()[19 * Lanes.COUNT + 2] = Float.NaN;
    float[] floors = new float[Lanes.COUNT];
    Arrays.fill(floors, 0.25f);
    Lanes.decimate(taps, 7, a, 2, 11, actual, 3);
    Lanes.invert(a.i(), 19, floors, actual.q(), 1);
    Lanes.flush(actual, 1);
    Lanes.reflect(taps, actual, 2, noise(4, 4), 1, 3);
    Lanes.plainDecimate(taps, 7, a, 2, 11, expected, 3);
    Lanes.plainInvert(a.i(), 19, floors, expected.q(), 1);
    Lanes.plainFlush(expected, 1);
    Lanes.plainReflect(taps, expected, 2, noise(4, 4), 1, 3);
    assertThat(actual.i()).containsExactly(expected.i(), within(1e-5f));
    assertThat(actual.q()).containsExactly(expected.q(), within(1e-5f));
  }

  static IqBuffer noise(long seed, int rows) {
    IqBuffer x = Lanes.rows(rows);
    new GaussianNoise(seed).fill(x, 0, x.length(), 1);
    return x;
  }
}
