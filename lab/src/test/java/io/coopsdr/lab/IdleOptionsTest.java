package io.coopsdr.lab;

import static org.assertj.core.api.Assertions.assertThat;

import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.ErrorCounts;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdleOptionsTest {
  /** An option that is called idle leaves every count as it was; elsewhere it is not called so. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sf    | unused 4             | --detector zf-ml-pic               | --detector zf-ml-zn
          sf    | permuted             | --spread                           | --relays 2
          sf    | rotation nested      | --relays 1 --gamma 1               | --relays 2
          stfbc | prefix 5             | --spacing auto                     | --spacing blind
          stfbc | spacing 6            | --pairs 1 --all-blocks             | --pairs 2
          stfbc | time-correlation 0.9 | --symbols 1                        | --symbols 2
          zp    | uncompensated        | --symbols 1                        | --cfo 0.1
          zp    | regroup              | --symbols 1                        | --failed 1
          zp    | overflow wrap        | --symbols 1                        | --group-size 6
          zp    | overflow spill       | --symbols 2                        | --group-size 6
          dsttc | max-delay 5          | --delays 0,1                       | --relays 2
          dsttc | delays 0,3           | --active 2                         | --relays 2
          dsttc | taps 3               | --profiles 2:1 --generators 5,7    | --profiles 2:1
          dsttc | survivors 2          | --relays 2                         | --max-states 4
          air   | doppler 500          | --fading none                      | --fading rayleigh
          air   | skew 40              | --relays 1                         | --relays 2
          air   | best-alone           | --relays 1                         | --relays 2
          air   | group-size 2         | --relays 1                         | --relays 2
          air   | ppm-max 3            | --ppm 1,2 --precorrect off         | --ppm 1,2
          air   | carrier 2e9          | --ppm-max 0                        | --ppm-max 0 --ppm 1,2 --precorrect off
          """)
  void anIdleOptionChangesNothing(String model, String option, String idleWith, String actsWith) {
    Link changed = link(model, idleWith + " --" + option);
    String name = option.split(" ", -1)[0];
    assertThat(changed.idleOptions()).containsOnlyKeys(name);
    assertThat(counts(changed)).isEqualTo(counts(link(model, idleWith)));
    assertThat(link(model, actsWith + " --" + option).idleOptions()).doesNotContainKey(name);
  }

  private static Link link(String model, String options) {
    return model.equals("air")
        ? Link.parse(Schemes.named("zp"), true, options + " --frame-bytes 40 --no-outer-code")
        : Link.parse(Schemes.named(model), false, options);
  }

  private static List<Long> counts(Link link) {
    ErrorCounts counts = new ErrorCounts();
    link.newModel().run(link.air() ? 3 : 0, 1, link.air() ? 2 : 16, counts);
    assertThat(counts.bitErrors()).isPositive();
    return List.of(counts.bits(), counts.bitErrors(), counts.symbolErrors());
  }
}
