package io.coopsdr.lab.codes;

import static io.coopsdr.lab.codes.CodeProperties.ANY_DELAY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.BadInputException;
import io.coopsdr.phy.dsttc.PublishedCodes;
import io.coopsdr.phy.dsttc.TrellisCode;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodePropertiesTest {
  private static CodeProperties check(String generators, int taps, int maxDelay) {
    return CodeProperties.of(TrellisCode.parse(generators), taps, maxDelay);
  }

  @Test
  void tableOneHasFullRankUnderEveryShiftAndTheLeastMemory() {
    assertThat(PublishedCodes.TABLE_I).hasSize(9);
    for (PublishedCodes.Entry entry : PublishedCodes.TABLE_I) {
      CodeProperties code = CodeProperties.of(entry.code(), entry.taps(), ANY_DELAY);
      assertThat(code.worstRank()).isEqualTo(entry.code().relays() * entry.taps());
      assertThat(entry.code().memory())
          .isEqualTo(CodeSearch.leastMemory(entry.code().relays(), entry.taps()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "4 1, 2", "4 3, 3", "20 12 3, 4", "100 140 120 17, 5",
    "1 5, 4", "1 21 24, 6", "7 21 24, 6", "35 27 37, 6"
  })
  void worstRanksOfThePapersOtherCodes(String generators, int rank) {
    assertThat(check(generators, 2, ANY_DELAY).worstRank()).isEqualTo(rank);
  }

  /** Theorems 3 and 5, on every set of generators that begin and end with a one. */
  @ParameterizedTest
  @CsvSource({"2, 2, 2", "2, 3, 3", "2, 3, 5", "2, 5, 5", "3, 2, 4", "3, 3, 6"})
  void fullRankWithoutDelaysIsFullRankWithThem(int relays, int taps, int memory) {
    List<CodeProperties> full =
        basicSets(relays, memory, (1 << memory) + 1)
            .map(set -> CodeProperties.of(new TrellisCode(set), taps, 0))
            .filter(CodeProperties::hasFullDiversity)
            .map(code -> CodeProperties.of(code.code(), taps, ANY_DELAY))
            .toList();
    assertThat(full).isNotEmpty().allMatch(CodeProperties::hasFullDiversity);
  }

  @Test
  void theConditionOfTheoremFourGivesFullRank() {
    int pairs = 0;
    for (int taps = 2; taps <= 6; taps++) {
      for (List<Integer> pair : basicSets(2, taps, (1 << taps) + 1).toList()) {
        int sum = pair.get(0) ^ pair.get(1);
        int shifted = sum ^ (sum << (taps - 1));
        if (shifted / Integer.lowestOneBit(shifted) < 1 << taps) {
          pairs++;
          assertThat(CodeProperties.of(new TrellisCode(pair), taps, 0).hasFullDiversity()).isTrue();
        }
      }
    }
    assertThat(pairs).isEqualTo(129);
  }

  private static Stream<List<Integer>> basicSets(int size, int memory, int least) {
    if (size == 0) {
      return Stream.of(List.of());
    }
    return Stream.iterate(least, g -> g < 2 << memory, g -> g + 2)
        .flatMap(
            g ->
                basicSets(size - 1, memory, g + 2)
                    .map(rest -> Stream.concat(Stream.of(g), rest.stream()).toList()));
  }

  @Test
  void aLimitOnTheDelaysCanRaiseTheRank() {
    assertThat(check("100,140,120,17", 2, 2).worstRank()).isEqualTo(6);
    assertThat(check("4,1", 2, 2).synchronousRank()).isEqualTo(4);
    assertThat(check("4,1", 2, 2).worstDelays()).containsExactly(2, 0);
  }

  @ParameterizedTest
  @CsvSource({"5 2, 2", "33 16 3, 2", "33 16 3 11, 1"})
  void theOnAirCodesHaveFullRank(String generators, int taps) {
    assertThat(check(generators, taps, ANY_DELAY).hasFullDiversity()).isTrue();
  }

  @Test
  void rankAgreesWithCountingTheRowSpaceAtEveryDelay() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      TrellisCode code = new TrellisCode(random.ints(3, 1, 16).boxed().toList());
      int least = Integer.MAX_VALUE;
      for (int n = 0; n < 11 * 11 * 11; n++) {
        least = Math.min(least, rank(code, List.of(n % 11, n / 11 % 11, n / 121)));
      }
      CodeProperties found = CodeProperties.of(code, 2, ANY_DELAY);
      assertThat(found.worstRank()).as("%s", code).isEqualTo(least);
      assertThat(rank(code, found.worstDelays())).isEqualTo(least);
    }
  }

  private static int rank(TrellisCode code, List<Integer> delays) {
    Set<Long> span = new HashSet<>(Set.of(0L));
    for (int row = 0; row < 2 * code.relays(); row++) {
      long bits = (long) code.polynomial(row / 2) << (delays.get(row / 2) + row % 2);
      List.copyOf(span).forEach(word -> span.add(word ^ bits));
    }
    return Integer.numberOfTrailingZeros(span.size());
  }

  /** The textbook distances of the best rate-1/2 and rate-1/3 codes. */
  @ParameterizedTest
  @CsvSource({
    "1, 1",
    "5 7, 5",
    "15 17, 6",
    "23 35, 7",
    "53 75, 8",
    "133 171, 10",
    "25 33 37, 12",
    "133 145 175, 15"
  })
  void freeDistances(String generators, int distance) {
    assertThat(check(generators, 1, 0).freeDistance()).isEqualTo(distance);
  }

  @Test
  void weightsAndBoundsAreThePapers() {
    assertThat(check("1,21,24", 2, 0).weight()).isEqualTo(10);
    assertThat(check("7,21,24", 2, 0).weight()).isEqualTo(14);
    assertThat(check("35,27,37", 2, 0).weight()).isEqualTo(26);
    assertThat(check("15,17", 3, 0).diversityProductBound()).isEqualTo(12);
    assertThat(check("15,17", 3, 0).weightBound()).isEqualTo(14);
  }

  @Test
  void tooManyPatternsOfDelayAreRefusedWithTheCure() {
    assertThatThrownBy(() -> check("1,2,3,4,5,6,7,1777", 2, ANY_DELAY))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--max-delay");
  }
}
