package io.coopsdr.node.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErasureCodeTest {
  private final Random random = new Random(3);

  /** Long multiplication modulo x^8 + x^4 + x^3 + x^2 + 1, without the code's tables. */
  private static int multiply(int a, int b) {
    int product = 0;
    for (int bit = 7; bit >= 0; bit--) {
      product = (product << 1) ^ (product >> 7) * 0x11d ^ (b >> bit & 1) * a;
    }
    return product;
  }

  @Test
  void aRepairSymbolIsTheDocumentedSum() {
    List<byte[]> data = block(128, 1);
    for (int index : new int[] {128, 201, 255}) {
      int sum = 0;
      for (int j = 0; j < data.size(); j++) {
        int divisor = index ^ j;
        int term = data.get(j)[0] & 255;
        sum ^= IntStream.range(0, 256).filter(q -> multiply(q, divisor) == term).sum();
      }
      assertThat(ErasureCode.repair(index, data)).containsExactly(sum);
    }
  }

  @Test
  void anyKSymbolsGiveTheBlock() {
    for (int k : new int[] {1, 2, 3, 17, 64, 127, 128}) {
      List<byte[]> data = block(k, 5);
      List<Integer> indices =
          new ArrayList<>(IntStream.range(0, 256).filter(n -> n < k || n >= 128).boxed().toList());
      for (int trial = 0; trial < 5; trial++) {
        Map<Integer, byte[]> symbols = new HashMap<>();
        // The first trial has repair symbols alone.
        for (int index : indices.subList(indices.size() - k, indices.size())) {
          symbols.put(index, index < k ? data.get(index) : ErasureCode.repair(index, data));
        }
        assertThat(ErasureCode.decode(k, symbols)).isDeepEqualTo(data.toArray(byte[][]::new));
        Collections.shuffle(indices, random);
      }
    }
  }

  @Test
  void thePatternObeysItsPolynomialAndCountsFlippedBits() {
    byte[] body = TestPattern.body(1029, 500);
    for (int n = 23; n < 8 * body.length; n++) {
      assertThat(bit(body, n)).isEqualTo(bit(body, n - 23) ^ bit(body, n - 18));
    }
    body[7] ^= 0x15;
    assertThat(TestPattern.bitErrors(5, body)).isEqualTo(3);
    assertThat(TestPattern.bitErrors(body)).isEqualTo(3);
    assertThat(TestPattern.bitErrors(6, body)).isBetween(1800, 2200);
  }

  private static int bit(byte[] bytes, int n) {
    return bytes[n / 8] >> (7 - n % 8) & 1;
  }

  private List<byte[]> block(int k, int length) {
    List<byte[]> data = IntStream.range(0, k).mapToObj(n -> new byte[length]).toList();
    data.forEach(random::nextBytes);
    return data;
  }
}
