package io.coopsdr.lab.codes;

import static io.coopsdr.lab.codes.CodeProperties.ANY_DELAY;
import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.lab.codes.CodeSearch.Goal;
import io.coopsdr.phy.dsttc.TrellisCode;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CodeSearchTest {
  private static CodeSearch.Result search(int relays, int taps, Goal goal, long maxSets) {
    int memory = CodeSearch.leastMemory(relays, taps);
    return CodeSearch.run(
        new CodeSearch.Request(relays, taps, memory, ANY_DELAY, goal, maxSets, Duration.ofDays(1)));
  }

  @Test
  void findsThePapersCodeForTwoRelays() {
    CodeSearch.Result result = search(2, 2, Goal.DISTANCE, 1000);
    assertThat(result.best().orElseThrow().code()).hasToString("5,7");
    assertThat(result.exhaustive()).isTrue();
  }

  @Test
  void pruningLosesNothingAgainstTryingEverySet() {
    int distance = 0;
    int weight = 0;
    for (int a = 1; a < 32; a++) {
      for (int b = 1; b < a; b++) {
        for (int c = 1; c < b; c++) {
          CodeProperties code = CodeProperties.of(new TrellisCode(List.of(a, b, c)), 2, ANY_DELAY);
          if (code.hasFullDiversity()) {
            distance = Math.max(distance, code.freeDistance());
            weight = Math.max(weight, code.weight());
          }
        }
      }
    }
    assertThat(search(3, 2, Goal.DISTANCE, 9999).best().orElseThrow().freeDistance())
        .isEqualTo(distance);
    assertThat(search(3, 2, Goal.WEIGHT, 9999).best().orElseThrow().weight()).isEqualTo(weight);
  }

  @Test
  void aSearchStopsWhenItsTimeIsUp() {
    CodeSearch.Request endless =
        new CodeSearch.Request(
            4, 3, 14, ANY_DELAY, Goal.DISTANCE, Long.MAX_VALUE, Duration.ofNanos(1));
    assertThat(CodeSearch.run(endless).exhaustive()).isFalse();
  }

  @Test
  void aSearchThatIsCutShortSaysSo() {
    CodeSearch.Result result = search(4, 3, Goal.DISTANCE, 5000);
    assertThat(result.exhaustive()).isFalse();
    assertThat(result.setsTried()).isEqualTo(5000);
    assertThat(result.best().orElseThrow().hasFullDiversity()).isTrue();
  }
}
