package io.coopsdr.node.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.coopsdr.phy.dsp.IqBuffer;
import io.coopsdr.radio.Radio;
import io.coopsdr.radio.RxBlock;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SplitRadioTest {
  private static final double RATE_HZ = 1e6;

  /** A stream that follows the host's clock from an index of its own. */
  private static final class ClockedRadio implements Radio {
    final CompletableFuture<Long> sentAt = new CompletableFuture<>();
    final long offset;
    final AtomicInteger blocks = new AtomicInteger();
    long lead;
    volatile boolean closed;

    ClockedRadio(long offset) {
      this.offset = offset;
    }

    @Override
    public boolean receive(RxBlock block) {
      LockSupport.parkNanos(200_000);
      block.filled(offset + System.nanoTime() / 1000 - 10, 10);
      blocks.incrementAndGet();
      return !closed;
    }

    @Override
    public void send(IqBuffer burst, int count, long atSample) {
      sentAt.complete(atSample);
    }

    @Override
    public double sampleRateHz() {
      return RATE_HZ;
    }

    @Override
    public Timing timing() {
      return new Timing(lead, 0);
    }

    @Override
    public Counters counters() {
      return new Counters(0, 0, 0, 0, 0);
    }

    @Override
    public void close() {
      closed = true;
    }
  }

  @Test
  void theLeadCoversTheReceiversBufferToo() throws IOException {
    ClockedRadio receiver = new ClockedRadio(0);
    ClockedRadio sender = new ClockedRadio(0);
    receiver.lead = 131_072;
    sender.lead = 50_000;
    try (Radio radio = new SplitRadio(receiver, sender)) {
      assertThat(radio.timing().leadSamples()).isEqualTo(131_072 + 50_000 + 20_000);
    }
  }

  @Test
  void aBurstIsMovedOntoTheSendersCountAndALostSenderIsReported() throws IOException {
    ClockedRadio receiver = new ClockedRadio(5_000_000);
    ClockedRadio sender = new ClockedRadio(123_000_000);
    RxBlock block = new RxBlock(10);
    try (Radio radio = new SplitRadio(receiver, sender)) {
      while (receiver.blocks.get() < 20 || sender.blocks.get() < 20) {
        radio.receive(block);
      }
      long at = block.endSample() + 100_000;
      radio.send(new IqBuffer(4), 4, at);
      assertThat(Math.abs(sender.sentAt.join() - at - 118_000_000))
          .isLessThan(radio.timing().jitterSamples());
      sender.close();
      assertThatThrownBy(
              () -> {
                while (radio.receive(block)) {
                  radio.send(new IqBuffer(4), 4, block.endSample());
                }
              })
          .hasMessageContaining("stream has ended");
    }
    assertThat(receiver.closed).isTrue();
  }
}
