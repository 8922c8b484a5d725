package io.coopsdr.node.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.coopsdr.node.config.Config;
import io.coopsdr.node.telemetry.Supervision;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static final int FEWEST_FRAMES = 5000;

  /** A role that is fast enough from its first frame. */
  private static final class Counting implements Role {
    private int frames;

    @Override
    public Runnable rehearsal(Config config) {
      return () -> frames++;
    }

    @Override
    public int fewestRehearsals(Config config) {
      return FEWEST_FRAMES;
    }

    @Override
    public void configure(Config config, Radio radio) {}

    @Override
    public void process(RxBlock block, Radio radio) {}

    @Override
    public void report(ObjectNode status) {}
  }

  private static int framesRehearsed(String... settings) {
    Counting role = new Counting();
    try (Supervision supervision = new Supervision("relay1", Config.defaults().set(settings))) {
      WarmUp.rehearse(role, supervision);
    }
    return role.frames;
  }

  @Test
  void aFastRoleStillRehearsesTheFramesThatItAsksFor() {
    assertThat(framesRehearsed()).isGreaterThanOrEqualTo(FEWEST_FRAMES);
  }

  @Test
  void nothingIsRehearsedInLockstepOrWithoutTime() {
    assertThat(framesRehearsed("emulator.lockstep=true")).isZero();
    assertThat(framesRehearsed("schedule.warm_up=0")).isZero();
  }
}
