package io.coopsdr.node.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BacklogTest {
  @Test
  void retriesAreRefusedOnlyWhileTheReceiverIsFarBehind() {
    Backlog backlog = new Backlog(1e6);
    // Idle time cannot be saved up.
    backlog.add(0, 10_000_000);
    backlog.add(300_000_000, 100_000);
    assertThat(backlog.allowsRetry()).isTrue();
    backlog.add(200_000_000, 100_000);
    assertThat(backlog.allowsRetry()).isFalse();
    backlog.add(50_000_000, 100_000);
    assertThat(backlog.allowsRetry()).isTrue();
    assertThat(backlog.refusals()).isEqualTo(1);
  }

  @Test
  void aStreamThatWaitsIsNeverOverloaded() {
    Backlog backlog = new Backlog(0);
    backlog.add(60_000_000_000L, 1);
    assertThat(backlog.allowsRetry()).isTrue();
  }
}
